using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Rsec;

/// <summary>
/// Tseng and Wong's tight clusters: a core of cells at distance 0, and those within alpha of it and each other.
/// </summary>
internal static class Tight
{
    /// <summary>Each item's cluster, or none. An item counts as many cells as its weight.</summary>
    public static int[] Cluster(DistanceMatrix distances, double[] weights, double alpha, int minCore)
    {
        var (labels, left) = (Array.ConvertAll(weights, _ => Grouping.None), Arrays.Sequence(weights.Length).ToList());
        var (partners, limit) = (new double[weights.Length], alpha + Hierarchical01.Tolerance);
        foreach (var item in left) Add(partners, distances, item, left, weights[item], Hierarchical01.Tolerance, within: true);
        for (var cluster = 0; alpha > 0 && left.Count > 0; cluster++)
        {
            var centre = left.MaxBy(item => partners[item]);
            if (partners[centre] < Math.Max(2, minCore)) break;
            var core = left.FindAll(item => distances[centre, item] <= Hierarchical01.Tolerance);
            var members = left.FindAll(item => core.TrueForAll(inner => distances[inner, item] <= limit));

            var misfits = new double[weights.Length];
            foreach (var item in members) Add(misfits, distances, item, members, weights[item], limit, within: false);
            while (members.MaxBy(item => misfits[item]) is var worst && misfits[worst] > 0)
            {
                members.Remove(worst);
                Add(misfits, distances, worst, members, -weights[worst], limit, within: false);
            }

            foreach (var item in members) labels[item] = cluster;
            left.RemoveAll(item => labels[item] >= 0);
            foreach (var item in members)
                Add(partners, distances, item, left, -weights[item], Hierarchical01.Tolerance, within: true);
        }
        return labels;
    }

    /// <summary>Adds to the counts of the others that are within a limit of an item, or of those beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(
        double[] counts, DistanceMatrix distances, int item, List<int> others, double weight, double limit, bool within)
    {
        foreach (var other in others)
            if (distances[item, other] <= limit == within) counts[other] += weight;
    }
}
