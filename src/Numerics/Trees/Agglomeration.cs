using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Trees;

/// <summary>
/// The linkages of R's <c>hclust</c>. Centroid and median take the distances as given, and can give inversions.
/// </summary>
internal enum Linkage
{
    Average,
    Single,
    Complete,
    Mcquitty,
    WardD,
    WardD2,
    Centroid,
    Median,
}

/// <summary>
/// Hierarchical clustering in quadratic time. Ties go to the pair with the lowest first leaf, then the lowest second.
/// </summary>
internal static class Agglomeration
{
    /// <summary>
    /// Builds the tree. As in R, <paramref name="members"/> gives the sizes of leaves that are already clusters.
    /// </summary>
    public static Dendrogram Build(DistanceMatrix distances, Linkage linkage, ReadOnlySpan<double> members = default) =>
        Consume(distances.Copy(), linkage, members);

    /// <summary>The same, but overwrites the distances and so needs half the memory.</summary>
    public static Dendrogram Consume(DistanceMatrix distances, Linkage linkage, ReadOnlySpan<double> members = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(distances.Count);
        if (!members.IsEmpty) ArgumentOutOfRangeException.ThrowIfNotEqual(members.Length, distances.Count);
        if (linkage == Linkage.WardD2)
            foreach (ref var value in distances.Values.AsSpan()) value *= value;

        var clusters = new OpenClusters(distances, linkage, members);
        var merges = clusters.IsReducible ? ByChain(clusters) : ByClosestPair(clusters);
        return new(
            Array.ConvertAll(merges, merge => merge.First),
            Array.ConvertAll(merges, merge => merge.Second),
            Array.ConvertAll(merges, merge => linkage == Linkage.WardD2 ? Math.Sqrt(merge.Height) : merge.Height));
    }

    /// <summary>Follows nearest neighbours until two are each other's, merges those, and sorts the merges at the end.</summary>
    private static Merge[] ByChain(OpenClusters clusters)
    {
        var merges = new Merge[clusters.Open.Length - 1];
        var (chain, length) = (new int[merges.Length + 1], 0);
        for (var done = 0; done < merges.Length;)
        {
            if (length == 0) chain[length++] = 0;
            var tip = chain[length - 1];
            var (nearest, height) = clusters.Nearest(tip, laterOnly: false);
            if (length == 1 || nearest != chain[length - 2])
            {
                chain[length++] = nearest;
                continue;
            }
            length -= 2;
            merges[done++] = new(height, Math.Min(tip, nearest), Math.Max(tip, nearest));
            clusters.Join(Math.Min(tip, nearest), Math.Max(tip, nearest));
        }
        Array.Sort(merges, (a, b) =>
            a.Height != b.Height ? a.Height.CompareTo(b.Height) : a.First != b.First ? a.First - b.First : a.Second - b.Second);
        return merges;
    }

    /// <summary>Keeps each cluster's nearest later one, and searches again only where a merge took it further away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Merge[] ByClosestPair(OpenClusters clusters)
    {
        var merges = new Merge[clusters.Open.Length - 1];
        var nearest = Array.ConvertAll(clusters.Open.ToArray(), cluster => clusters.Nearest(cluster, laterOnly: true));
        for (var done = 0; done < merges.Length; done++)
        {
            var first = 0;
            foreach (var cluster in clusters.Open)
                if (nearest[cluster].Distance < nearest[first].Distance) first = cluster;
            var second = nearest[first].Cluster;
            merges[done] = new(nearest[first].Distance, first, second);
            clusters.Join(first, second);

            foreach (var cluster in clusters.Open)
            {
                if (cluster > second) break;
                var (known, least) = nearest[cluster];
                var distance = cluster < first ? clusters.From(first)[cluster] : double.NaN;
                if (distance < least || (distance == least && first <= known)) nearest[cluster] = (first, distance);
                else if (known == first || known == second) nearest[cluster] = clusters.Nearest(cluster, laterOnly: true);
            }
        }
        return merges;
    }

    private sealed record Merge(double Height, int First, int Second);
}
