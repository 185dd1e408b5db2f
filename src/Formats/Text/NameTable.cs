using System.Text;
using System.Text.Unicode;

namespace ScClust.Formats.Text;

/// <summary>A tab-separated list of names without a header, such as barcodes or features. Blank lines do not count.</summary>
/// <param name="Lines">How many lines hold a name.</param>
/// <param name="Width">How many columns the first of them has.</param>
/// <param name="Columns">The first columns of the first lines.</param>
internal sealed record NameTable(long Lines, int Width, string[][] Columns)
{
    /// <summary>Keeps no more than the given columns and lines, so that a wrong file cannot fill the memory.</summary>
    public static NameTable Read(string path, int keepColumns, int keepLines) => TextBlockReader.BlamingDamage(path, () =>
    {
        var columns = Enumerable.Range(0, keepColumns).Select(_ => new List<string>()).ToArray();
        long lines = 0;
        var width = 0;
        using var reader = new TextBlockReader(path);
        reader.VisitLines((line, number) =>
        {
            if (!line.ContainsAnyExcept(" \t"u8) || ++lines > keepLines) return true;
            if (line.Contains((byte)0) || !Utf8.IsValid(line))
                throw InputFile.Fault(path, number, $"{InputFile.Quote(line)} is not UTF-8 text. Save the file as UTF-8.");

            var fields = Encoding.UTF8.GetString(line).Split('\t');
            if (lines == 1) width = fields.Length;
            if (Math.Min(fields.Length, keepColumns) != Math.Min(width, keepColumns))
            {
                throw InputFile.Fault(
                    path, number,
                    $"the line has {fields.Length} columns, but the first has {width}. Remove any title; complete short lines.");
            }
            for (var i = 0; i < Math.Min(width, keepColumns); i++) columns[i].Add(Unquote(fields[i].Trim()));
            return columns[0][^1].Length > 0
                ? true
                : throw InputFile.Fault(path, number, "the first column is empty. Name every line, and remove any header.");
        });
        return lines > 0
            ? new NameTable(lines, width, [.. columns.Take(width).Select(column => column.ToArray())])
            : throw new InputException($"{path}: the file holds no names. {InputFile.FetchAgain}");
    });

    // R's write.table quotes every name unless told not to.
    private static string Unquote(string field) =>
        field is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : field;
}
