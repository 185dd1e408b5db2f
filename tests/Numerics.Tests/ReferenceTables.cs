using System.Text.Json.Nodes;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests;

/// <summary>R's conventions in the reference files: indices and labels from 1, and null for a missing value.</summary>
internal static class ReferenceTables
{
    public static Observations Table(this JsonNode node) => new(
        node[0]!.AsArray().Count,
        [.. node.AsArray().SelectMany(row => row!.AsArray()).Select(value => value?.Number() ?? double.NaN)]);

    public static int[] FromZero(this JsonNode node) => [.. node.Ints().Select(index => index - 1)];

    public static IEnumerable<JsonNode> Each(this JsonNode node, string path)
    {
        Assert.NotEmpty(node.At(path).AsArray());
        return node.At(path).AsArray()!;
    }

    /// <summary>The columns of a table of labels.</summary>
    public static Clustering[] Clusterings(this JsonNode node) => [.. node.Table().Transposed().Values.Chunk(node.AsArray().Count)
        .Select(column => PartialLabels.ToClustering([.. column.Select(label => double.IsNaN(label) ? -1 : (int)label)]))];

    public static void AssertSamePartition(int[] expected, int[] actual) =>
        Assert.Equal(PartialLabels.ToClustering(expected).Labels, PartialLabels.ToClustering(actual).Labels);
}
