using System.Globalization;
using ScClust.Formats.Results;

namespace ScClust.Grains.Results;

/// <summary>The conventions of result tables that several methods write.</summary>
internal static class ResultTables
{
    /// <summary>Labels from 0 as numbers from 1; a negative one is NA.</summary>
    public static Column Labels(string name, int[] labels) =>
        Column.Whole(name, Array.ConvertAll(labels, label => Math.Max(label + 1, 0)), missing: 0);

    /// <summary>1, 2, ..., count.</summary>
    public static Column Numbers(string name, int count) => Column.Whole(name, [.. Enumerable.Range(1, count)]);

    public static Table CoClustering(double[][] between) => new("coclustering.tsv",
    [
        Numbers("cluster", between.Length),
        .. between.Select((rates, cluster) => Column.Fixed((cluster + 1).ToString(CultureInfo.InvariantCulture), rates, 4)),
    ]);
}
