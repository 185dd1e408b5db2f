using System.Globalization;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Formats.Tables;

/// <summary>Clusterings that the user brings, as an input without genes whose metadata are the columns of labels.</summary>
internal sealed class LabelSource : CountSource
{
    /// <param name="path">A table whose first column names the cells.</param>
    /// <param name="columns">The columns to keep; null for all.</param>
    public static LabelSource Open(string path, string[]? columns)
    {
        var table = CellTable.Read(path);
        var kept = columns is null ? table.Columns : [.. columns.Select(table.Find)];
        if (kept.Length == 0 || table.Cells.Length < 2)
            throw new InputException($"{path}: there are no clusterings. Give a row for each cell: its name, then its labels.");
        foreach (var column in kept) Check(path, column);
        return new()
        {
            Format = $"A table of {kept.Length:N0} {(kept.Length == 1 ? "clustering" : "clusterings")}",
            Files = [Path.GetFullPath(path)],
            CellNames = table.Cells,
            GeneIds = [],
            GeneSymbols = [],
            FeatureTypes = [],
            Values = ValueKind.Labels,
            Metadata = kept,
            Notes = table.Notes,
        };
    }

    /// <summary>
    /// A label is any text. An empty one is missing, as is a negative number, which tools give to unassigned cells.
    /// </summary>
    public static Clustering ToClustering(Column column)
    {
        var numbers = new Dictionary<string, int>();
        return PartialLabels.ToClustering(Array.ConvertAll(column.Texts, text =>
            IsMissing(text) ? -1 : numbers.TryAdd(text, numbers.Count) ? numbers.Count - 1 : numbers[text]));
    }

    public override void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        for (var chunk = 0; chunk < Layout.Count; chunk++)
            sink(chunk, PackedColumns.Pack(0, new int[Layout.Length(chunk) + 1], [], []));
        progress?.Invoke(1);
    }

    private static bool IsMissing(string text) => text.Length == 0 || Number(text) < 0;

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static void Check(string path, Column column)
    {
        // Sub-clusters may be called 1.1 and 1.2, but few cells share a measurement.
        var distinct = column.Texts.Distinct().ToList();
        var measured = distinct.Count(text => Number(text) % 1 is > 0 or < 0) > Math.Min(100, column.Length / 2);
        if (measured || distinct.TrueForAll(IsMissing))
            throw new InputException(
                $"{path}: column {InputFile.Quote(column.Name)} holds {(measured ? "measurements, not" : "no")} labels. "
                + "Remove it, or name the clusterings with --columns.");
    }
}
