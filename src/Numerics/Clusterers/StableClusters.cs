namespace ScClust.Numerics.Clusterers;

/// <summary>HDBSCAN's choice of clusters from a spanning tree: those with the most excess of mass, never the root.</summary>
internal static class StableClusters
{
    /// <summary>Each cell's cluster or -1, from the edges in ascending order of weight.</summary>
    public static int[] Select((int From, int To, double Weight)[] edges, int minSize)
    {
        // Nodes are the cells, then the merges. Twins join at weight 0, which counts as the least positive weight.
        var (cells, nodes) = (edges.Length + 1, 2 * edges.Length + 1);
        var floor = edges.Select(edge => edge.Weight).FirstOrDefault(weight => weight > 0, 1);
        int[] parents = new int[nodes], sizes = new int[nodes], tops = Arrays.Sequence(nodes);
        sizes.AsSpan(0, cells).Fill(1);

        // For a node of at least the least size: the summed densities at which its cells leave its cluster, and the best
        // stability among the clusters below. A node is chosen if a cluster is born with it that beats those.
        double[] leaving = new double[nodes], below = new double[nodes];
        var chosen = new bool[nodes];
        for (var node = cells; node < nodes; node++)
        {
            var (from, to, weight) = edges[node - cells];
            int[] children = [Top(tops, from), Top(tops, to)];
            var (density, isSplit) = (1 / Math.Max(weight, floor), children.All(child => sizes[child] >= minSize));
            foreach (var child in children)
            {
                parents[child] = tops[child] = node;
                sizes[node] += sizes[child];
                var continues = !isSplit && sizes[child] >= minSize;
                leaving[node] += continues ? leaving[child] : sizes[child] * density;
                var stability = leaving[child] - sizes[child] * density;
                chosen[child] = isSplit && weight > 0 && stability >= below[child];
                below[node] += chosen[child] ? stability : below[child];
            }
        }

        var (labels, clusters) = (new int[nodes], 0);
        labels[^1] = -1;
        for (var node = nodes - 2; node >= 0; node--)
            labels[node] = labels[parents[node]] < 0 && chosen[node] ? clusters++ : labels[parents[node]];
        return labels[..cells];
    }

    private static int Top(int[] tops, int node)
    {
        while (tops[node] != node) node = tops[node] = tops[tops[node]];
        return node;
    }
}
