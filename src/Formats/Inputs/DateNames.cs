using System.Text.RegularExpressions;
using ScClust.Formats.Text;

namespace ScClust.Formats.Inputs;

/// <summary>Finds gene names that a spreadsheet turned into dates. They are not mended: 1-Mar was MARCH1 or MARC1.</summary>
internal static partial class DateNames
{
    private const string Month = "(jan|feb|mar|mrz|mär|apr|may|mai|jun|jul|aug|sep|sept|oct|okt|nov|dec|dez)";

    public static void Note(string[] genes, List<string> notes)
    {
        // Five digits are a date's serial number, unless the genes are numbered anyway.
        var numbered = genes.Count(gene => gene.Length > 0 && gene.All(char.IsAsciiDigit)) * 2 > genes.Length;
        var dates = Array.FindAll(genes, gene => Date().IsMatch(gene) || (!numbered && Serial().IsMatch(gene)));
        // A time series has dates for all its features.
        if (dates.Length == 0 || dates.Length == genes.Length) return;
        notes.Add(
            $"Some gene names look like dates ({dates.Length:N0}), such as {InputFile.Quote(dates[0])}: a spreadsheet does that "
            + "to MARCH1, SEPT2 and others. They are kept as they are; export the names as text to get them back.");
    }

    [GeneratedRegex(
        $@"^(\d\d?[-. ]+{Month}([-. ]+\d{{2,4}})?|{Month}[- ]\d\d"
        + @"|(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{2,4})([ T][\d:]+)?)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Date();

    [GeneratedRegex(@"^(3[6-9]|4\d)\d{3}$")]
    private static partial Regex Serial();
}
