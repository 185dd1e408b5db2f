namespace ScClust.Numerics.Graphs;

/// <summary>What a cluster is charged for its size.</summary>
public enum ModularityFunction
{
    /// <summary>Newman's: the weight expected between its nodes, given their strengths.</summary>
    Standard,

    /// <summary>The constant Potts model: the resolution for each pair of nodes, which makes it a least mean weight.</summary>
    Potts,
}

/// <summary>Newman's modularity with a resolution parameter.</summary>
public static class Modularity
{
    /// <summary>
    /// The share of weight inside clusters, less <paramref name="resolution"/> times its expectation. NaN without edges.
    /// </summary>
    public static double Of(
        WeightedGraph graph, ReadOnlySpan<int> labels, double resolution = 1, ModularityFunction function = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, graph.Nodes);
        var totals = new Dictionary<int, double>();
        var (strengths, potts) = (graph.Strengths(), function == ModularityFunction.Potts);
        double inside = 0;
        for (var node = 0; node < graph.Nodes; node++)
        {
            totals[labels[node]] = totals.GetValueOrDefault(labels[node]) + (potts ? 1 : strengths[node]);
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
                if (labels[graph.Targets[edge]] == labels[node]) inside += graph.Weights[edge];
        }
        var total = strengths.Sum();
        return (inside - resolution * totals.Values.Sum(sum => sum * sum) / (potts ? 1 : total)) / total;
    }
}
