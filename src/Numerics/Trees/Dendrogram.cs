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

    /// <summary>Branches are as long as the differences of heights, so an inversion is negative. Names are not quoted.</summary>
    public string ToNewick(Func<int, string> leaf)
    {
        var parts = Array.ConvertAll(Arrays.Sequence(Leaves), own => (Text: leaf(own), Height: 0.0));
        for (var merge = 0; merge < Heights.Length; merge++)
        {
            var (a, b, height) = (parts[First[merge]], parts[Second[merge]], Heights[merge]);
            parts[First[merge]] =
                (FormattableString.Invariant($"({a.Text}:{height - a.Height:G10},{b.Text}:{height - b.Height:G10})"), height);
        }
        return parts[0].Text + ";";
    }
}
