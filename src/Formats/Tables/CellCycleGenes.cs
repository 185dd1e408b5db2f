using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>The genes of the S and of the G2/M phase.</summary>
internal sealed record CellCycleGenes(string[] S, string[] G2M)
{
    private const string Remedy = "Give each gene a line with its name and S or G2/M.";

    /// <summary>Reads rows of a gene and its phase, in either order, or two columns headed by the phases.</summary>
    public static CellCycleGenes Read(string path, List<string> notes)
    {
        var rows = TextRows.Read(path, notes);
        rows.RemoveAll(row => row.Filled == 0 || row.Fields[0].StartsWith('#'));
        rows = [.. rows.SkipWhile((row, at) => at < 20 && !row.Fields.Any(field => PhaseOf(field) >= 0))];
        var pairs = rows is [var head,
            .. var rest] && head.Fields.Select(PhaseOf).Where(phase => phase >= 0).Distinct().Count() == 2
            ? rest.SelectMany(row => head.Fields.Select(PhaseOf).Zip(row.Fields).Where(pair => pair.First >= 0))
            : rows.Select(row => Pair(path, row));
        var genes = pairs.Where(pair => pair.Item2 != "" && !NumberText.IsMissing(pair.Item2)).Distinct()
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        if (genes.Count < 2)
            throw new InputException(
                $"{path}: the file names no gene of the {(genes.Contains(0) ? "G2/M" : "S")} phase. {Remedy}");
        DateNames.Note([.. genes.SelectMany(own => own)], notes);
        return new([.. genes[0]], [.. genes[1]]);
    }

    private static (int, string) Pair(string path, TextRow row)
    {
        // Row numbers, as R writes them, are no genes.
        var gene = Array.Find(row.Fields, field => PhaseOf(field) < 0 && field.Any(char.IsLetter));
        return row.Fields.Select(PhaseOf).Max() is >= 0 and var phase && gene is not null
            ? (phase, gene)
            : throw InputFile.Fault(path, row.Line, $"the row lacks a gene or its phase. {Remedy}");
    }

    private static int PhaseOf(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant() switch
    {
        "S" or "G1S" or "SGENES" => 0,
        "G2M" or "G2MGENES" => 1,
        _ => -1,
    };
}
