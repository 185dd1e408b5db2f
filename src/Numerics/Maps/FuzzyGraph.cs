using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Maps;

internal readonly record struct FuzzyEdge(int Head, int Tail, float Weight);

/// <summary>UMAP's weighted neighbour graph.</summary>
internal static class FuzzyGraph
{
    private const double Tolerance = 1e-5, SmallestBandwidth = 1e-3;

    /// <summary>
    /// The fuzzy union w + w' - w w' of all memberships, with every edge in both directions. Edges come rank by rank, not
    /// point by point, so that successive steps of the descent move different points and can overlap in the processor.
    /// </summary>
    public static FuzzyEdge[] Union(NeighbourLists neighbours)
    {
        var width = neighbours.Width;
        var memberships = new float[neighbours.Indices.Length];
        for (var point = 0; point < neighbours.Count; point++)
            Memberships(neighbours.DistancesOf(point), memberships.AsSpan(point * width, width));

        List<FuzzyEdge> edges = new(2 * memberships.Length), reversed = [];
        for (var rank = 0; rank < width; rank++)
        {
            for (var head = 0; head < neighbours.Count; head++)
            {
                var tail = neighbours.Of(head)[rank];
                var rankBack = neighbours.Of(tail).IndexOf(head);
                float there = memberships[head * width + rank], back = rankBack < 0 ? 0 : memberships[tail * width + rankBack];
                edges.Add(new(head, tail, there + back - there * back));
                if (rankBack < 0) reversed.Add(new(tail, head, there));
            }
            edges.AddRange(reversed);
            reversed.Clear();
        }
        return [.. edges];
    }

    /// <summary>
    /// exp(-max(0, d - ρ) / σ) for ascending distances, where ρ is the first that is not zero and σ makes them sum to log2 k.
    /// As in the paper's implementation, k counts the point itself.
    /// </summary>
    public static void Memberships(ReadOnlySpan<float> distances, Span<float> memberships)
    {
        double nearest = 0, total = 0, target = PortableMath.Log(distances.Length + 1) / PortableMath.Ln2;
        foreach (var distance in distances) (nearest, total) = (nearest > 0 ? nearest : distance, total + distance);
        var steepest = distances.Length / (SmallestBandwidth * total);

        // The sum is convex and falling in 1/σ, so Newton's steps from 0 approach the root from one side. Twins can put the
        // target out of reach; the steps then end at the smallest bandwidth.
        for (double rate = 0; ;)
        {
            double sum = 0, slope = 0;
            for (var i = 0; i < distances.Length; i++)
            {
                double gap = Math.Max(0, distances[i] - nearest), membership = gap * rate > 0 ? PortableMath.Exp(-gap * rate) : 1;
                memberships[i] = (float)membership;
                sum += membership;
                slope += gap * membership;
            }
            if (!(sum - target > Tolerance && slope > 0 && rate < steepest)) return;
            rate = Math.Min(steepest, rate + (sum - target) / slope);
        }
    }
}
