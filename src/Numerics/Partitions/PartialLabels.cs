using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Partitions;

/// <summary>Labels that may be any numbers, of which the negative ones stand for no cluster.</summary>
internal static class PartialLabels
{
    public static int Of(ushort label) => label == Clustering.Absent ? Grouping.None : label;

    public static int[] Of(Clustering clustering) => Array.ConvertAll(clustering.Labels, Of);

    public static Clustering ToClustering(ReadOnlySpan<int> labels) =>
        ToClustering(labels, Arrays.Sequence(labels.Length), labels.Length);

    /// <summary>Numbers the clusters by first appearance; label i is that of cell <c>drawn[i]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Clustering ToClustering(ReadOnlySpan<int> labels, ReadOnlySpan<int> drawn, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, drawn.Length);
        var (numbers, compact) = (new Dictionary<int, int>(), new ushort[cells]);
        Array.Fill(compact, Clustering.Absent);
        for (var i = 0; i < labels.Length; i++)
        {
            if (labels[i] < 0) continue;
            if (!numbers.TryGetValue(labels[i], out var number)) numbers[labels[i]] = number = numbers.Count;
            compact[drawn[i]] = (ushort)number;
        }
        return numbers.Count <= Clustering.Absent
            ? new(numbers.Count, compact)
            : throw new UnsuitableDataException(
                $"A clustering has {numbers.Count:N0} clusters; at most {Clustering.Absent:N0} can be kept.");
    }
}
