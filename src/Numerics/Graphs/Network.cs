using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Graphs;

/// <summary>A graph whose nodes may stand for groups. A node's size is the strength of all it holds, inner edges included.</summary>
internal sealed record Network(WeightedGraph Graph, double[] Sizes)
{
    public int Nodes => Sizes.Length;

    public static Network Of(WeightedGraph graph) => new(graph, graph.Strengths());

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
        var (targets, weights, stored) = (new int[capacity], new float[capacity], 0);
        for (var part = 0; part < parts.Clusters; part++)
        {
            foreach (var node in members[part])
            {
                sizes[part] += Sizes[node];
                tally.Add(Graph, node, parts.Labels);
            }
            if (stored + tally.Met.Length > targets.Length)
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
