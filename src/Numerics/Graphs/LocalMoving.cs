using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Graphs;

/// <summary>Leiden's first phase: nodes move to their best cluster until none gains.</summary>
internal static class LocalMoving
{
    // Weights are summed in single precision; a gain within their rounding could send a node back and forth for ever.
    public const double Noise = 1e-6;

    /// <summary>
    /// Improves <paramref name="labels"/>, which lie below the node count. Two nodes together cost gamma times their sizes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Network network, int[] labels, double gamma, int[] order, int sweeps)
    {
        var (graph, sizes, nodes) = (network.Graph, network.Sizes, network.Nodes);
        var totals = network.Totals(labels);
        var members = new int[nodes];
        foreach (var label in labels) members[label]++;
        var unused = new Stack<int>(nodes);
        for (var cluster = nodes - 1; cluster >= 0; cluster--)
            if (members[cluster] == 0) unused.Push(cluster);

        var tally = new LinkTally(nodes);
        var queue = new int[nodes + 1];
        order.CopyTo(queue, 0);
        var settled = new bool[nodes];
        var visits = (long)sweeps * nodes;
        for (int head = 0, tail = nodes; head != tail && visits-- > 0; head = head == nodes ? 0 : head + 1)
        {
            int node = queue[head], current = labels[node];
            totals[current] -= sizes[node];
            if (--members[current] == 0) unused.Push(current);

            tally.Add(graph, node, labels);
            var price = gamma * sizes[node];
            var margin = Noise * Math.Max(sizes[node], tally[current]);
            var (best, bestGain) = (current, tally[current] - price * totals[current] + margin);
            if (bestGain < 0) (best, bestGain) = (unused.Peek(), 0);
            foreach (var cluster in tally.Met)
            {
                var gain = tally[cluster] - price * totals[cluster];
                if (gain > bestGain) (best, bestGain) = (cluster, gain);
            }
            tally.Clear();

            if (members[best]++ == 0) unused.Pop();
            totals[best] += sizes[node];
            if (best != current)
            {
                labels[node] = best;
                foreach (var other in graph.TargetsOf(node))
                {
                    var wake = settled[other] & (labels[other] != best);
                    settled[other] ^= wake;
                    queue[tail] = other;
                    tail += wake ? 1 : 0;
                    if (tail > nodes) tail = 0;
                }
            }
            settled[node] = true;
        }
    }
}
