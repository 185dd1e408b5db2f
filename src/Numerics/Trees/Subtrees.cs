namespace ScClust.Numerics.Trees;

/// <summary>The leaves beneath each merge of a tree.</summary>
internal sealed class Subtrees
{
    private readonly int[] _order;
    private readonly (int Start, int Middle, int End)[] _runs;
    private readonly (int First, int Second)[] _children;

    public Subtrees(Dendrogram tree)
    {
        var merges = tree.Heights.Length;
        (_order, _runs, _children) = (new int[tree.Leaves], new (int, int, int)[merges], new (int, int)[merges]);
        int[] tops = Array.ConvertAll(_order, _ => -1), sizes = new int[merges];
        int Size(int merge) => merge < 0 ? 1 : sizes[merge];
        for (var merge = 0; merge < merges; merge++)
        {
            var (first, second) = _children[merge] = (tops[tree.First[merge]], tops[tree.Second[merge]]);
            (sizes[merge], tops[tree.First[merge]]) = (Size(first) + Size(second), merge);
        }
        for (var merge = merges - 1; merge >= 0; merge--)
        {
            var ((first, second), start) = (_children[merge], _runs[merge].Start);
            var middle = start + Size(first);
            _runs[merge] = (start, middle, start + sizes[merge]);
            (_order[start], _order[middle]) = (tree.First[merge], tree.Second[merge]);
            if (first >= 0) _runs[first].Start = start;
            if (second >= 0) _runs[second].Start = middle;
        }
    }

    /// <summary>The leaves of a merge; the lowest comes first.</summary>
    public ReadOnlySpan<int> this[int merge] => _order.AsSpan(_runs[merge].Start.._runs[merge].End);

    public (int[] First, int[] Second) Sides(int merge) =>
        (_order[_runs[merge].Start.._runs[merge].Middle], _order[_runs[merge].Middle.._runs[merge].End]);

    /// <summary>The two merges beneath one; -1 stands for a leaf.</summary>
    public (int First, int Second) Children(int merge) => _children[merge];

    /// <summary>
    /// Goes down from the root and keeps the first merges that pass. Gives each leaf the lowest leaf of its group.
    /// </summary>
    public int[] Highest(Func<int, bool> passes)
    {
        var (labels, taken) = (Arrays.Sequence(_order.Length), new bool[_order.Length]);
        for (var merge = _runs.Length - 1; merge >= 0; merge--)
        {
            if (taken[this[merge][0]] || !passes(merge)) continue;
            foreach (var leaf in this[merge]) (labels[leaf], taken[leaf]) = (this[merge][0], true);
        }
        return labels;
    }
}
