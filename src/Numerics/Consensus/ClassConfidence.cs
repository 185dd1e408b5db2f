using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

internal static class ClassConfidence
{
    /// <summary>
    /// Of the times that a cell was labelled beside another of its class, the share in which they fell together; 0 if it never
    /// was, and NaN for a cell whose class is negative. The time does not grow with the number of classes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Of(IReadOnlyList<Clustering> clusterings, int[] classes)
    {
        long[] together = new long[classes.Length], seen = new long[classes.Length];
        var (members, counts) = (Grouping.BySize(classes).Members(), new int[Clustering.Absent + 1]);
        foreach (var labels in clusterings.Select(clustering => clustering.Labels))
        {
            foreach (var own in members)
            {
                foreach (var cell in own) counts[labels[cell]]++;
                foreach (var cell in own)
                {
                    if (labels[cell] == Clustering.Absent) continue;
                    together[cell] += counts[labels[cell]] - 1;
                    seen[cell] += own.Length - counts[Clustering.Absent] - 1;
                }
                foreach (var cell in own) counts[labels[cell]] = 0;
            }
        }
        return [.. classes.Select((own, cell) => own < 0 ? float.NaN : (float)together[cell] / Math.Max(1, seen[cell]))];
    }
}
