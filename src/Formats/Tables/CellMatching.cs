using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Finds each cell's row in a table, by name and never by position.</summary>
internal static class CellMatching
{
    /// <summary>A name without what programs change: R turns "-" into ".", and Seurat may drop a barcode's "-1".</summary>
    public static string Loosen(string name)
    {
        name = name.Replace('.', '-');
        return name.EndsWith("-1", StringComparison.Ordinal) && name.Length > 10 ? name[..^2] : name;
    }

    /// <summary>The row of each cell, or -1.</summary>
    public static int[] RowsOf(string path, string[] cells, string[] rowNames, bool allowMissing, List<string> notes)
    {
        var file = Path.GetFileName(path);
        var rows = Match(cells, rowNames)!;
        if (rows.Contains(-1) && Match([.. cells.Select(Loosen)], [.. rowNames.Select(Loosen)]) is { } loose
            && loose.Count(-1) < rows.Count(-1))
        {
            var cell = Enumerable.Range(0, cells.Length).First(cell => rows[cell] != loose[cell]);
            notes.Add(
                $"Names in {file} were matched in spite of a \"-1\" or a \".\" for \"-\": "
                + $"{InputFile.Quote(rowNames[loose[cell]])} is cell {InputFile.Quote(cells[cell])}.");
            rows = loose;
        }

        var missing = rows.Count(-1);
        if (missing == cells.Length)
        {
            throw new InputException(
                $"{path}: no row names a cell of the input. The table has names such as {InputFile.Quote(rowNames[0])}, and the "
                + $"input such as {InputFile.Quote(cells[0])}. Put the input's names in the first column"
                + (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? " of the first sheet." : "."));
        }
        if (missing > 0)
        {
            var cause =
                $"{missing:N0} of the {cells.Length:N0} cells have no row, such as {InputFile.Quote(cells[rows.IndexOf(-1)])}.";
            if (!allowMissing) throw new InputException($"{path}: {cause} Add a row for every cell of the input.");
            notes.Add($"In {file}, {cause}");
        }
        if (rowNames.Length - (cells.Length - missing) is > 0 and var extra)
        {
            var example = Enumerable.Range(0, rowNames.Length).Except(rows).First();
            notes.Add(
                $"Rows of {file} that name no cell of the input were skipped ({extra:N0}), such as "
                + $"{InputFile.Quote(rowNames[example])}.");
        }
        return rows;
    }

    /// <summary>Null if either side repeats a name.</summary>
    private static int[]? Match(string[] cells, string[] rowNames)
    {
        var rowOf = new Dictionary<string, int>(rowNames.Length);
        if (!rowNames.Index().All(row => rowOf.TryAdd(row.Item, row.Index)) || cells.Distinct().Count() < cells.Length)
            return null;
        return Array.ConvertAll(cells, cell => rowOf.GetValueOrDefault(cell, -1));
    }
}
