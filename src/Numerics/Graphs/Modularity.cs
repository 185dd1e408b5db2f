namespace ScClust.Numerics.Graphs;

/// <summary>Newman's modularity with a resolution parameter.</summary>
public static class Modularity
{
    /// <summary>The share of weight inside clusters, less <paramref name="resolution"/> times its expectation. NaN without edges.</summary>
    public static double Of(WeightedGraph graph, ReadOnlySpan<int> labels, double resolution = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, graph.Nodes);
        var totals = new Dictionary<int, double>();
        var strengths = graph.Strengths();
        double inside = 0;
        for (var node = 0; node < graph.Nodes; node++)
        {
            totals[labels[node]] = totals.GetValueOrDefault(labels[node]) + strengths[node];
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
                if (labels[graph.Targets[edge]] == labels[node]) inside += graph.Weights[edge];
        }
        var total = strengths.Sum();
        return (inside - resolution * totals.Values.Sum(sum => sum * sum) / total) / total;
    }
}
