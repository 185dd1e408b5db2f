using System.Globalization;
using ScClust.Formats.Results;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Results;

/// <summary>The conventions of result tables that several methods write.</summary>
internal static class ResultTables
{
    /// <summary>Labels from 0 as numbers from 1; a negative one is NA.</summary>
    public static Column Labels(string name, int[] labels) =>
        Column.Whole(name, Array.ConvertAll(labels, label => Math.Max(label + 1, 0)), missing: 0);

    /// <summary>1, 2, ..., count.</summary>
    public static Column Numbers(string name, int count) => Column.Whole(name, [.. Enumerable.Range(1, count)]);

    public static Table CoClustering(double[][] between) => BetweenClusters("coclustering.tsv", between);

    public static Table BetweenClusters(string file, double[][] between) =>
        new(file, [Numbers("cluster", between.Length), .. Numbered(between, 4)]);

    /// <summary>The table behind the report's cell by cell heat map.</summary>
    public static Table CellCoClustering(BinnedCoClustering bins) =>
        new("coclustering_cells.tsv",
            [Labels("cluster", bins.Clusters), Column.Whole("cells", bins.Sizes), .. Numbered(bins.Rates, 3)]);

    /// <summary>A table for <see cref="SectionKind.Tree"/>.</summary>
    public static Table Tree(string file, Dendrogram tree, Func<int, string> leaf) => new(file,
    [
        Column.Text("first", [.. tree.First.Select(leaf)]), Column.Text("second", [.. tree.Second.Select(leaf)]),
        Column.Significant("height", tree.Heights, 5),
    ]);

    private static IEnumerable<Column> Numbered(double[][] columns, int decimals) =>
        columns.Select((values, at) => Column.Fixed((at + 1).ToString(CultureInfo.InvariantCulture), values, decimals));
}
