using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Sampling;

/// <summary>The share drawn from a community, which falls with its size. The defaults are dropClust's.</summary>
/// <param name="OfLarge">The share of a very large community (pinit).</param>
/// <param name="OfSmall">The share of a very small one (pfin).</param>
/// <param name="Scale">The size over which the first takes over (K).</param>
internal sealed record SamplingShares(double OfLarge = 0.195, double OfSmall = 0.9, double Scale = 500)
{
    public double Cells(int size) => size * (OfLarge + (OfSmall - OfLarge) * PortableMath.Exp(-size / Scale));
}

/// <summary>dropClust's structure-preserving sampling: small communities of a neighbour graph give more of their cells.</summary>
internal static class StructuredSample
{
    private const int PoolSize = 20_000, GraphNeighbours = 5, Halvings = 50;

    /// <summary>Draws as near to <paramref name="most"/> cells as rounding allows, and never more; ascending.</summary>
    public static int[] Draw(Points points, int most, SamplingShares shares, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(most);
        if (most >= points.Count) return Arrays.Sequence(points.Count);
        var random = new SeededRandom(seed, "structured sample");
        var pool = random.Sample(points.Count, (int)Math.Min(points.Count, Math.Max(PoolSize, 2L * most)));
        var communities = Grouping.Of(Louvain.Cluster(NeighbourGraph(points.Subset(pool), GraphNeighbours, seed), 1, random));
        var drawn = StratifiedSample.Thin(communities, Quota(communities.Sizes(), most, shares), random).Labels;
        return [.. pool.Where((_, place) => drawn[place] != Grouping.None)];
    }

    /// <summary>Joins two points, without a weight, if either is among the other's nearest.</summary>
    public static WeightedGraph NeighbourGraph(Points points, int neighbours, long seed)
    {
        var lists = NearestNeighbours.Find(points, new(Math.Min(neighbours, points.Count - 1), seed));
        var (from, to) = (new List<int>(), new List<int>());
        for (var point = 0; point < points.Count; point++)
        {
            foreach (var other in lists.Of(point))
            {
                if (other < point && lists.Of(other).Contains(point)) continue;
                from.Add(point);
                to.Add(other);
            }
        }
        return WeightedGraph.FromEdges(points.Count, [.. from], [.. to], [.. from.Select(_ => 1f)]);
    }

    /// <summary>Tunes the share of large communities; where that cannot reach the target, all quotas are scaled alike.</summary>
    internal static Func<int, int> Quota(int[] sizes, int most, SamplingShares shares)
    {
        Func<int, int> Rule(double ofLarge, double factor) =>
            size => (int)Math.Min(size, Math.Round(factor * (shares with { OfLarge = ofLarge }).Cells(size)));
        double Largest(double low, double high, Func<double, Func<int, int>> rule)
        {
            for (var halving = 0; halving < Halvings; halving++)
            {
                var middle = (low + high) / 2;
                (low, high) = sizes.Sum(rule(middle)) <= most ? (middle, high) : (low, middle);
            }
            return low;
        }
        var tuned = Largest(0.01, 1, ofLarge => Rule(ofLarge, 1));
        return Rule(tuned, Largest(0, 2, factor => Rule(tuned, factor)));
    }
}
