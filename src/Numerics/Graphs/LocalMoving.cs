using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Graphs;

/// <summary>Leiden's first phase: nodes move to their best cluster until none gains.</summary>
internal static unsafe class LocalMoving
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

        var queue = new int[nodes + 1];
        order.CopyTo(queue, 0);
        var settled = new bool[nodes];
        var visits = (long)sweeps * nodes;

        // Links are summed by cluster and are zero between visits; ends has the cluster at each edge of the visited node.
        var (links, ends) = (new float[nodes], new int[graph.LargestDegree()]);
        for (int head = 0, tail = nodes; head != tail && visits-- > 0; head = head == nodes ? 0 : head + 1)
        {
            int node = queue[head], current = labels[node];
            if (head + 2 < nodes) graph.Prefetch(queue[head + 2]);
            totals[current] -= sizes[node];
            if (--members[current] == 0) unused.Push(current);

            var targets = graph.TargetsOf(node);
            var met = ends.AsSpan(0, targets.Length);
            SumLinks(targets, graph.WeightsOf(node), labels, met, links);
            var price = gamma * sizes[node];
            var staying = links[current] - price * totals[current] + Noise * Math.Max(sizes[node], links[current]);
            var best = TakeBest(met, links, totals, price, staying < 0 ? unused.Peek() : current, staying < 0 ? 0 : staying);

            if (members[best]++ == 0) unused.Pop();
            totals[best] += sizes[node];
            labels[node] = best;

            // A node that is woken behind the last visit would never have its turn.
            if (best != current && (tail > head ? tail - head : tail + nodes + 1 - head) <= visits)
                tail = Wake(targets, met, best, settled, queue, tail);
            settled[node] = true;
        }
    }

    // These loops stand apart so that each has the registers to itself. Nodes and labels lie below the node count.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumLinks(
        ReadOnlySpan<int> targets, ReadOnlySpan<float> weights, int[] labels, Span<int> met, float[] links)
    {
        fixed (int* label = labels, end = met)
        fixed (float* link = links, weight = weights)
        {
            for (var i = 0; i < targets.Length; i++) end[(uint)i] = label[(uint)targets[i]];
            for (nint i = 0; i < targets.Length; i++) link[(uint)end[i]] += weight[i];
        }
    }

    /// <summary>Clears the links as it goes. A cluster that is met again has none left, and cannot beat a gain of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int TakeBest(ReadOnlySpan<int> met, float[] links, double[] totals, double price, int best, double bestGain)
    {
        fixed (float* link = links)
        fixed (double* total = totals)
        {
            foreach (var cluster in met)
            {
                var gain = link[(uint)cluster] - price * total[(uint)cluster];
                link[(uint)cluster] = 0;
                if (gain > bestGain) (best, bestGain) = (cluster, gain);
            }
        }
        return best;
    }

    /// <summary>Queues the settled neighbours that are outside the node's new cluster, and gives the new tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Wake(ReadOnlySpan<int> targets, ReadOnlySpan<int> met, int cluster, bool[] settled, int[] queue, int tail)
    {
        for (var i = 0; i < targets.Length; i++)
        {
            var other = targets[i];
            var wake = settled[other] & (met[i] != cluster);
            settled[other] ^= wake;
            queue[tail] = other;
            tail += wake ? 1 : 0;
            if (tail == queue.Length) tail = 0;
        }
        return tail;
    }
}
