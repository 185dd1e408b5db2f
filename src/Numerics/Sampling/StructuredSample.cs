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
    public const int GraphNeighbours = 5;
    private const int PoolSize = 20_000, Halvings = 50;

    /// <summary>Draws as near to <paramref name="most"/> cells as rounding allows, and never more; ascending.</summary>
    public static int[] Draw(Points points, int most, SamplingShares shares, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(most);
        if (most >= points.Count) return Arrays.Sequence(points.Count);
        var random = new SeededRandom(seed, "structured sample");
        var pool = Pool(points.Count, most, random);
        return Arrays.Gather<int>(
            pool, FromPool(NeighbourGraph(points.Subset(pool), GraphNeighbours, seed), most, shares, random));
    }

    /// <summary>The random cells whose communities are looked at, ascending.</summary>
    public static int[] Pool(int cells, int? most, SeededRandom random) =>
        random.Sample(cells, (int)Math.Min(cells, Math.Max(PoolSize, 2L * most ?? 0)));

    /// <summary>The drawn nodes of the pool's graph, ascending. Without a target the shares hold as they are.</summary>
    public static int[] FromPool(WeightedGraph graph, int? most, SamplingShares shares, SeededRandom random)
    {
        var communities = Grouping.Of(Louvain.Cluster(graph, 1, random));
        var quota = most is null ? size => (int)Math.Round(shares.Cells(size)) : Quota(communities.Sizes(), most.Value, shares);
        var drawn = StratifiedSample.Thin(communities, quota, random).Labels;
        return Array.FindAll(Arrays.Sequence(drawn.Length), node => drawn[node] != Grouping.None);
    }

    /// <summary>Joins two points, without a weight, if either is among the other's nearest.</summary>
    public static WeightedGraph NeighbourGraph(Points points, int neighbours, long seed) =>
        NeighbourGraph(NearestNeighbours.Find(points, new(Math.Min(neighbours, points.Count - 1), seed)));

    public static WeightedGraph NeighbourGraph(NeighbourLists lists)
    {
        var (from, to) = (new List<int>(), new List<int>());
        for (var point = 0; point < lists.Count; point++)
        {
            foreach (var other in lists.Of(point))
            {
                if (other < point && lists.Of(other).Contains(point)) continue;
                from.Add(point);
                to.Add(other);
            }
        }
        return WeightedGraph.FromEdges(lists.Count, [.. from], [.. to], [.. from.Select(_ => 1f)]);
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
