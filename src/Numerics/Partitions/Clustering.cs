namespace ScClust.Numerics.Partitions;

/// <summary>One column of a label matrix: a clustering that may have seen only some of the cells.</summary>
/// <param name="Clusters">Labels lie below this number.</param>
/// <param name="Labels">Each cell's cluster, or <see cref="Absent"/>. Two bytes, as there are cells × clusterings of
/// them.</param>
public sealed record Clustering(int Clusters, ushort[] Labels)
{
    /// <summary>The label of a cell that the clustering did not see.</summary>
    public const ushort Absent = ushort.MaxValue;

    /// <summary>A clustering of all cells.</summary>
    public static Clustering Of(Partition partition) =>
        OfSubsample(partition, Arrays.Sequence(partition.Labels.Length), partition.Labels.Length);

    /// <summary>A clustering in which item i of the partition is cell <c>drawn[i]</c>.</summary>
    public static Clustering OfSubsample(Partition partition, ReadOnlySpan<int> drawn, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(drawn.Length, partition.Labels.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(partition.Clusters, Absent);
        var labels = new ushort[cells];
        Array.Fill(labels, Absent);
        for (var i = 0; i < drawn.Length; i++) labels[drawn[i]] = (ushort)partition.Labels[i];
        return new(partition.Clusters, labels);
    }
}
