using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Graphs;

/// <summary>A graph whose nodes may stand for groups. A node's size sums those of all it holds.</summary>
internal sealed record Network(WeightedGraph Graph, double[] Sizes)
{
    public int Nodes => Sizes.Length;

    public static Network Of(WeightedGraph graph, ModularityFunction function = default) =>
        new(graph, function == ModularityFunction.Potts ? [.. Enumerable.Repeat(1.0, graph.Nodes)] : graph.Strengths());

    /// <summary>The cost of two nodes being together, per unit of their sizes. Collapsing does not change it.</summary>
    public double Gamma(ModularityFunction function, double resolution) =>
        function == ModularityFunction.Potts ? resolution : Sizes.Sum() is > 0 and var total ? resolution / total : 0;

    /// <summary>Each cluster's own network, with the sizes that its nodes have here.</summary>
    public IEnumerable<Network> Split(Partition clusters)
    {
        var (members, places) = (clusters.Members(), new int[Nodes]);
        return Enumerable.Range(0, clusters.Clusters).Select(Inside);

        Network Inside(int cluster)
        {
            var nodes = members[cluster];
            var (offsets, room, stored) = (new int[nodes.Length + 1], 0, 0);
            for (var i = 0; i < nodes.Length; i++) (places[nodes[i]], room) = (i, room + Graph.TargetsOf(nodes[i]).Length);
            var (targets, weights) = (new int[room], new float[room]);
            for (var i = 0; i < nodes.Length; offsets[++i] = stored)
                for (var edge = Graph.Offsets[nodes[i]]; edge < Graph.Offsets[nodes[i] + 1]; edge++)
                    if (clusters.Labels[Graph.Targets[edge]] == cluster)
                        (targets[stored], weights[stored++]) = (places[Graph.Targets[edge]], Graph.Weights[edge]);
            return new(new(offsets, targets, weights), Arrays.Gather<double>(Sizes, nodes));
        }
    }

    /// <summary>The total size of each cluster; there is room for as many clusters as nodes.</summary>
    public double[] Totals(int[] labels)
    {
        var totals = new double[Nodes];
        for (var node = 0; node < labels.Length; node++) totals[labels[node]] += Sizes[node];
        return totals;
    }

    /// <summary>Makes one node of each cluster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Network Collapse(Partition parts)
    {
        var members = parts.Members();
        var tally = new LinkTally(parts.Clusters);
        var offsets = new int[parts.Clusters + 1];
        var sizes = new double[parts.Clusters];
        var capacity = Graph.Offsets[Nodes] / 3;
        var (targets, weights, stored) = (SpareArrays<int>.Take(capacity), SpareArrays<float>.Take(capacity), 0);
        for (var part = 0; part < parts.Clusters; part++)
        {
            foreach (var node in members[Math.Min(part + 1, parts.Clusters - 1)]) Graph.Prefetch(node);
            foreach (var node in members[part])
            {
                sizes[part] += Sizes[node];
                tally.Add(Graph, node, parts.Labels);
            }
            if (stored + tally.Met.Length > Math.Min(targets.Length, weights.Length))
            {
                capacity = (int)Math.Min(Array.MaxLength, 2L * (stored + tally.Met.Length));
                Array.Resize(ref targets, capacity);
                Array.Resize(ref weights, capacity);
            }
            foreach (var other in tally.Met)
            {
                if (other == part) continue;
                targets[stored] = other;
                weights[stored++] = tally[other];
            }
            tally.Clear();
            offsets[part + 1] = stored;
        }
        return new(new WeightedGraph(offsets, targets, weights), sizes);
    }
}
