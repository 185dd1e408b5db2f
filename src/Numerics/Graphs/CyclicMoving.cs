using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Graphs;

/// <summary>Seurat's local moving: the nodes are visited in one random order, round and round, until none moves.</summary>
internal static class CyclicMoving
{
    /// <summary>Clusters keep the order of their ids. <paramref name="draw"/> gives a random number below its argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Partition Run(Network network, Partition start, double gamma, Func<int, int> draw)
    {
        var (graph, sizes, nodes) = (network.Graph, network.Sizes, network.Nodes);
        if (nodes == 1) return start;
        int[] labels = start.Labels[..], members = new int[nodes], order = Arrays.Sequence(nodes);
        for (var i = 0; i < nodes; i++)
        {
            var other = draw(nodes);
            (order[i], order[other]) = (order[other], order[i]);
        }
        var totals = network.Totals(labels);
        foreach (var label in labels) members[label]++;
        var unused = new Stack<int>(Enumerable.Range(start.Clusters, nodes - start.Clusters));

        var tally = new LinkTally(nodes);
        for (int at = 0, stable = 0; stable < nodes; at = at + 1 == nodes ? 0 : at + 1)
        {
            int node = order[at], current = labels[node];
            totals[current] -= sizes[node];
            if (--members[current] == 0) unused.Push(current);

            tally.Add(graph, node, labels);
            var (price, best, bestGain) = (gamma * sizes[node], -1, 0.0);
            foreach (var cluster in tally.Met)
            {
                var gain = tally[cluster] - price * totals[cluster];
                if (gain > bestGain || (gain == bestGain && cluster < best)) (best, bestGain) = (cluster, gain);
            }
            var staying = tally[current] - price * totals[current] + LocalMoving.Noise * tally[current];
            if (members[current] > 0 && bestGain <= staying) best = current;
            tally.Clear();

            if (best < 0) best = unused.Pop();
            totals[best] += sizes[node];
            members[best]++;
            (labels[node], stable) = (best, best == current ? stable + 1 : 1);
        }

        var clusters = 0;
        var numbers = Array.ConvertAll(members, count => count > 0 ? clusters++ : -1);
        return new(clusters, Arrays.Gather<int>(numbers, labels));
    }
}
