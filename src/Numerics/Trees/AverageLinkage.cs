using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Trees;

/// <summary>A tree of merges. Merge j joins the groups whose lowest leaves are <c>First[j]</c> and <c>Second[j]</c>.</summary>
internal sealed record Dendrogram(int[] First, int[] Second, double[] Heights)
{
    public int Leaves => Heights.Length + 1;

    /// <summary>The number of groups left after every merge up to a height.</summary>
    public int GroupsAt(double height) => Leaves - Heights.Count(merge => merge <= height);

    public Partition Cut(int groups)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(groups);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(groups, Leaves);
        var roots = Arrays.Sequence(Leaves);
        for (var merge = Leaves - groups - 1; merge >= 0; merge--) roots[Second[merge]] = roots[First[merge]];
        return Partition.ByFirstAppearance(roots);
    }
}

/// <summary>Agglomerative clustering by mean distance (UPGMA), in cubic time: it is meant for clusters, not cells.</summary>
internal static class AverageLinkage
{
    /// <summary>Builds the tree from a symmetric matrix of distances and the number of items that each leaf stands for.</summary>
    public static Dendrogram Build(double[][] distances, ReadOnlySpan<double> members)
    {
        var between = Array.ConvertAll(distances, row => row[..]);
        var sizes = members.ToArray();
        var open = Arrays.Sequence(sizes.Length).ToList();
        var tree = new Dendrogram(new int[sizes.Length - 1], new int[sizes.Length - 1], new double[sizes.Length - 1]);
        for (var merge = 0; open.Count > 1; merge++)
        {
            var (first, second) = (open[0], open[1]);
            for (var i = 0; i < open.Count; i++)
                for (var j = i + 1; j < open.Count; j++)
                    if (between[open[i]][open[j]] < between[first][second]) (first, second) = (open[i], open[j]);

            (tree.First[merge], tree.Second[merge], tree.Heights[merge]) = (first, second, between[first][second]);
            open.Remove(second);
            foreach (var other in open)
                between[first][other] = between[other][first] =
                    (sizes[first] * between[first][other] + sizes[second] * between[second][other]) / (sizes[first] + sizes[second]);
            sizes[first] += sizes[second];
        }
        return tree;
    }
}
