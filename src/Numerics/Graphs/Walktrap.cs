using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Graphs;

/// <summary>
/// Communities from short random walks (Pons and Latapy 2005): adjacent groups whose walks end alike are merged by Ward's rule,
/// and the level of highest modularity is kept. Every cost is exact, where igraph estimates some.
/// </summary>
internal static class Walktrap
{
    /// <summary>Time and memory grow with the square of the nodes.</summary>
    public const int MostNodes = 10_000;

    // So many ends of walks are followed at once, which keeps their shares in the cache.
    private const int PanelWidth = 32;

    public static long Bytes(int nodes) => (long)nodes * nodes * sizeof(double);

    public static Partition Cluster(WeightedGraph graph, int steps = 4)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(graph.Nodes, MostNodes);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        var strengths = graph.Strengths();
        List<Community?> open =
            [.. Profiles(graph, strengths, steps).Select((walks, node) => new Community(walks, 1, strengths[node]))];
        var queue = new PriorityQueue<(int, int), (double, int, int)>();
        for (var node = 0; node < graph.Nodes; node++)
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
                if (graph.Targets[edge] is var other && other < node)
                    Join(other, node, new(graph.Weights[edge], open[other]!.CostWith(open[node]!)));

        var merges = new List<(int First, int Second)>();
        var (total, gain, bestGain, best) = (strengths.Sum(), 0.0, 0.0, 0);
        while (queue.TryDequeue(out var pair, out _))
        {
            var (a, b) = pair;
            if (open[a] is not { } first || open[b] is not { } second) continue;
            merges.Add(pair);
            gain += first.Links[b].Weight - first.Strength * second.Strength / total;
            if (gain > bestGain) (bestGain, best) = (gain, merges.Count);
            Merge(a, b, first, second);
        }

        var labels = Arrays.Sequence(graph.Nodes + best);
        for (var merge = best - 1; merge >= 0; merge--)
            labels[merges[merge].First] = labels[merges[merge].Second] = labels[graph.Nodes + merge];
        return Partition.ByFirstAppearance(labels.AsSpan(0, graph.Nodes));

        void Join(int a, int b, Link link)
        {
            open[a]!.Links[b] = open[b]!.Links[a] = link;
            queue.Enqueue((a, b), (link.Cost, a, b));
        }

        void Merge(int a, int b, Community first, Community second)
        {
            var (id, size, between) = (open.Count, first.Size + second.Size, first.Links[b].Cost);
            Rows.Pull(first.Profile, second.Profile, (double)second.Size / size);
            var union = new Community(first.Profile, size, first.Strength + second.Strength);
            open[a] = open[b] = null;
            open.Add(union);
            foreach (var at in first.Links.Keys.Union(second.Links.Keys))
            {
                if (open[at] is not { } other) continue;
                // Ward's recurrence needs the costs with both parts.
                var cost = other.Links.Remove(a, out var one) & other.Links.Remove(b, out var two)
                    ? ((first.Size + other.Size) * one.Cost + (second.Size + other.Size) * two.Cost - other.Size * between)
                        / (size + other.Size)
                    : union.CostWith(other);
                Join(at, id, new(one.Weight + two.Weight, cost));
            }
        }
    }

    /// <summary>Where each node's walks end, over the root of that end's strength. Loops have the node's mean weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Profiles(WeightedGraph graph, double[] strengths, int steps)
    {
        var nodes = graph.Nodes;
        double[] loops = [.. strengths.Select((sum, node) => sum > 0 ? sum / graph.TargetsOf(node).Length : 1)];
        double[] totals = [.. strengths.Zip(loops, (sum, loop) => sum + loop)];
        var profiles = Array.ConvertAll(strengths, _ => LargeArrays.Uninitialised<double>(nodes));
        double[] now = new double[nodes * PanelWidth], next = new double[nodes * PanelWidth];
        for (var first = 0; first < nodes; first += PanelWidth)
        {
            var width = Math.Min(PanelWidth, nodes - first);
            Array.Clear(now);
            for (var end = 0; end < width; end++) now[(first + end) * PanelWidth + end] = 1 / Math.Sqrt(totals[first + end]);
            for (var step = 0; step < steps; step++, (now, next) = (next, now))
            {
                Array.Clear(next);
                for (var node = 0; node < nodes; node++)
                {
                    var own = Of(now, node);
                    if (!own.ContainsAnyExcept(0)) continue;
                    DoubleVectors.AddScaled(Of(next, node), loops[node] / totals[node], own);
                    for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
                    {
                        var start = graph.Targets[edge];
                        DoubleVectors.AddScaled(Of(next, start), graph.Weights[edge] / totals[start], own);
                    }
                }
            }
            for (var node = 0; node < nodes; node++) Of(now, node)[..width].CopyTo(profiles[node].AsSpan(first));
        }
        return profiles;

        static Span<double> Of(double[] panel, int node) => panel.AsSpan(node * PanelWidth, PanelWidth);
    }

    private readonly record struct Link(double Weight, double Cost);

    private sealed record Community(double[] Profile, int Size, double Strength)
    {
        public Dictionary<int, Link> Links { get; } = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double CostWith(Community other) =>
            (double)Size * other.Size / (Size + other.Size) * Rows.SquaredDistance(Profile, other.Profile);
    }
}
