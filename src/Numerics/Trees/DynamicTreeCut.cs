using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Trees;

/// <summary>The defaults are those of R's <c>cutreeDynamic</c>.</summary>
/// <param name="MinClusterSize">The fewest points of a cluster.</param>
/// <param name="DeepSplit">From 0 to 4; higher gives more and smaller clusters.</param>
/// <param name="PamStage">Whether points outside all clusters may join the nearest.</param>
/// <param name="MaxPamDistance">They join if nearer than this or than the cluster's diameter; by default the cut height.</param>
/// <param name="CutHeight">No higher merge counts; by default 99% of the way up the tree.</param>
internal sealed record TreeCutOptions(
    int MinClusterSize = 20, int DeepSplit = 1, bool PamStage = true, double? MaxPamDistance = null, double? CutHeight = null);

/// <summary>
/// The dynamic hybrid cut (Langfelder and others 2008): a cluster is a branch with a tight core and a gap above.
/// </summary>
internal sealed class DynamicTreeCut
{
    private static readonly double[] ScatterShares = [0.64, 0.73, 0.82, 0.91, 0.95];

    private readonly DistanceMatrix _distances;
    private readonly int _fewest;
    private readonly double _floor, _cut, _maxScatter, _minGap;
    private readonly List<Branch> _simple = [];

    // For each point that is in no simple branch, the compound one on which it hangs.
    private readonly Branch?[] _attached;

    private DynamicTreeCut(Dendrogram tree, DistanceMatrix distances, TreeCutOptions options)
    {
        (_distances, _fewest, _attached) = (distances, options.MinClusterSize, new Branch?[tree.Leaves]);
        var (top, share) = (tree.Heights.Max(), ScatterShares[options.DeepSplit]);
        _floor = tree.Heights[Math.Max(1, (int)Math.Round(0.05 * tree.Heights.Length)) - 1];
        _cut = Math.Min(top, options.CutHeight ?? _floor + 0.99 * (top - _floor));
        (_maxScatter, _minGap) = (_floor + share * (_cut - _floor), 0.75 * (1 - share) * (_cut - _floor));
    }

    /// <summary>Clusters by falling size; a point that fits none is in no group.</summary>
    public static Grouping Of(Dendrogram tree, DistanceMatrix distances, TreeCutOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(distances.Count, tree.Leaves);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MinClusterSize);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)options.DeepSplit, 4u);
        var labels = Enumerable.Repeat(Grouping.None, tree.Leaves).ToArray();
        if (tree.Leaves < 2) return new(0, labels);
        var cut = new DynamicTreeCut(tree, distances, options);
        if (tree.Heights.Count(height => height <= cut._cut) < options.MinClusterSize) return new(0, labels);

        cut.Climb(tree);
        var clusters = cut._simple.FindAll(cut.IsCluster);
        for (var cluster = 0; cluster < clusters.Count; cluster++)
        {
            clusters[cluster].Label = cluster;
            foreach (var point in clusters[cluster].Points) labels[point] = cluster;
        }
        if (options.PamStage) cut.AssignRest(labels, clusters, options.MaxPamDistance ?? cut._cut);
        var sizes = new Grouping(clusters.Count, labels).Sizes();
        var ranks = Arrays.Inverse([.. Arrays.Sequence(sizes.Length).OrderByDescending(cluster => sizes[cluster])]);
        return new(clusters.Count, Array.ConvertAll(labels, label => label < 0 ? label : ranks[label]));
    }

    private void Climb(Dendrogram tree)
    {
        var branchOf = new Branch?[tree.Leaves];
        for (var merge = 0; merge < tree.Heights.Length; merge++)
        {
            var (first, second, height) = (tree.First[merge], tree.Second[merge], tree.Heights[merge]);
            if (height > _cut) continue;
            var joined = (branchOf[first], branchOf[second]) switch
            {
                ({ } a, { } b) => (a.Size, a.Merge).CompareTo((b.Size, b.Merge)) < 0 ? Join(a, b, height) : Join(b, a, height),
                ({ } branch, null) => Add(branch, [second]),
                (null, { } branch) => Add(branch, [first]),
                _ => Add(Sprout(), [first, second]),
            };
            (joined.Merge, branchOf[first]) = (merge, joined);
        }
    }

    private Branch Sprout()
    {
        _simple.Add(new());
        return _simple[^1];
    }

    private Branch Add(Branch branch, List<int> points)
    {
        branch.Size += points.Count;
        if (branch.Parts is null) branch.Points.AddRange(points);
        else points.ForEach(point => _attached[point] = branch);
        return branch;
    }

    private Branch Join(Branch smaller, Branch larger, double height)
    {
        foreach (var (branch, other) in new[] { (smaller, larger), (larger, smaller) })
        {
            if (branch.Parts is not null) continue;
            var scatter = Scatter(branch);
            var distinct = scatter <= _maxScatter && height - scatter >= _minGap;
            if (distinct && branch.Size >= _fewest && height >= _floor) continue;
            (branch.Absorbed, branch.IsSmallGroup) = (true, distinct);
            return Add(other, branch.Points);
        }
        smaller.JoinedAt = larger.JoinedAt = height;
        var (older, newer) = smaller.Merge < larger.Merge ? (smaller, larger) : (larger, smaller);
        return new() { Parts = [.. older.Parts ?? [older], .. newer.Parts ?? [newer]], Size = smaller.Size + larger.Size };
    }

    private bool IsCluster(Branch branch) => !branch.Absorbed && branch.Size >= _fewest
        && Scatter(branch) is var scatter && scatter < _maxScatter && (branch.JoinedAt ?? _cut) - scatter > _minGap;

    /// <summary>The mean distance within the core: the points that joined first.</summary>
    private double Scatter(Branch branch)
    {
        var least = _fewest / 2.0 + 1;
        var core = branch.Points[..(branch.Size > least ? (int)(least + Math.Sqrt(branch.Size - least)) : branch.Size)];
        return core.Sum(point => Total(point, core)) / (core.Count * (core.Count - 1.0));
    }

    private double Total(int point, List<int> others)
    {
        double total = 0;
        foreach (var other in others) total += _distances[point, other];
        return total;
    }

    private void AssignRest(int[] labels, List<Branch> clusters, double reach)
    {
        var diameters = clusters.ConvertAll(own => own.Points.Max(point => Total(point, own.Points)) / (own.Size - 1));
        var groupOf = Arrays.Sequence(labels.Length);
        for (var branch = 0; branch < _simple.Count; branch++)
            if (_simple[branch].IsSmallGroup) _simple[branch].Points.ForEach(point => groupOf[point] = ~branch);

        int[] loose = [.. Enumerable.Range(0, labels.Length).Where(point => labels[point] < 0)];
        foreach (var group in loose.GroupBy(point => groupOf[point]))
        {
            var (nearest, least) = (Grouping.None, double.PositiveInfinity);
            foreach (var cluster in _attached[group.First()]?.Parts ?? [])
                if (cluster.Label >= 0 && group.Average(point => Total(point, cluster.Points)) / cluster.Size is var mean
                    && mean < least) (nearest, least) = (cluster.Label, mean);
            if (nearest < 0 || !(least < diameters[nearest] || least < reach)) continue;
            foreach (var point in group) labels[point] = nearest;
        }
    }

    /// <summary>A simple branch has points, in the order in which they joined; a compound one has simple branches.</summary>
    private sealed class Branch
    {
        public List<int> Points { get; } = [];

        public List<Branch>? Parts { get; init; }

        public int Size { get; set; }

        /// <summary>The last merge that added to it.</summary>
        public int Merge { get; set; }

        public double? JoinedAt { get; set; }

        public bool Absorbed { get; set; }

        /// <summary>Tight and distinct but too small, so that its points are assigned together.</summary>
        public bool IsSmallGroup { get; set; }

        public int Label { get; set; } = Grouping.None;
    }
}
