using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Graphs;

/// <summary>Leiden's second phase: each cluster is rebuilt from single nodes as well-connected parts.</summary>
internal static class Refinement
{
    // A choice this many times the randomness behind the best has odds below 1e-7, and is not worth an exponential.
    private const double Hopeless = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Partition Run(Network network, int[] labels, double gamma, double randomness, int[] order, SeededRandom random)
    {
        var (graph, sizes, nodes) = (network.Graph, network.Sizes, network.Nodes);
        var clusterTotals = network.Totals(labels);
        var parts = Arrays.Sequence(nodes);
        var partTotals = sizes[..];
        var outward = LinksWithinCluster(graph, labels);
        var grown = new bool[nodes];
        var tally = new LinkTally(nodes);
        var candidates = new int[nodes];
        var gains = new double[nodes];

        for (var turn = 0; turn < order.Length; turn++)
        {
            var node = order[turn];
            if (turn + 2 < order.Length) graph.Prefetch(order[turn + 2]);
            var clusterTotal = clusterTotals[labels[node]];
            if (grown[node] || outward[node] < gamma * sizes[node] * (clusterTotal - sizes[node])) continue;

            tally.Add(graph, node, parts);
            (candidates[0], gains[0]) = (node, 0);
            var (count, bestGain) = (1, 0.0);
            foreach (var part in tally.Met)
            {
                // A part is named after its first node, whose label tells which cluster the part lies in.
                var gain = tally[part] - gamma * sizes[node] * partTotals[part];
                if (gain < 0 || gain < bestGain - Hopeless * randomness || labels[part] != labels[node]) continue;
                if (outward[part] < gamma * partTotals[part] * (clusterTotal - partTotals[part])) continue;
                (candidates[count], gains[count]) = (part, gain);
                count++;
                bestGain = Math.Max(bestGain, gain);
            }

            var chosen = candidates[Draw(gains.AsSpan(0, count), bestGain, randomness, random)];
            if (chosen != node)
            {
                parts[node] = chosen;
                partTotals[chosen] += sizes[node];
                outward[chosen] += outward[node] - 2 * tally[chosen];
                grown[chosen] = true;
            }
            tally.Clear();
        }
        return Partition.ByFirstAppearance(parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LinksWithinCluster(WeightedGraph graph, int[] labels)
    {
        var links = new double[labels.Length];
        for (var node = 0; node < labels.Length; node++)
        {
            var targets = graph.TargetsOf(node);
            var weights = graph.WeightsOf(node);
            var (label, sum) = (labels[node], 0f);
            for (var i = 0; i < targets.Length; i++) sum += weights[i] * (labels[targets[i]] == label ? 1 : 0);
            links[node] = sum;
        }
        return links;
    }

    /// <summary>Draws an index with odds exp(gain / randomness). Overwrites the gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Draw(Span<double> gains, double best, double randomness, SeededRandom random)
    {
        double total = 0;
        for (var i = 0; i < gains.Length; i++)
        {
            var behind = (best - gains[i]) / randomness;
            gains[i] = total += behind == 0 ? 1 : behind > Hopeless ? 0 : PortableMath.Exp(-behind);
        }
        var point = random.NextDouble() * total;
        var drawn = 0;
        while (drawn < gains.Length - 1 && gains[drawn] <= point) drawn++;
        return drawn;
    }
}
