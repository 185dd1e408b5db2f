using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Rsec;

/// <summary>clusterExperiment's X, diss and cat.</summary>
internal enum InputKind
{
    Features,
    Distances,
    Labels,
}

/// <summary>Cells known by exactly one of their features, their distances, or their labels in other clusterings.</summary>
internal sealed record ClusterInput(Observations? Features = null, DistanceMatrix? Distances = null, Clustering[]? Labels = null)
{
    public int Count => Features?.Count ?? Distances?.Count ?? LabelPatterns.CellsOf(Labels!);

    /// <summary>Some of the cells, given in ascending order.</summary>
    public ClusterInput Subset(int[] cells) => cells.Length == Count ? this : new(
        Features?.Subset(cells), Distances?.Subset(cells),
        Labels?.Select(clustering => clustering with { Labels = Arrays.Gather<ushort>(clustering.Labels, cells) }).ToArray());
}

/// <summary>
/// What a cluster function sees. Cells with the same labels are one weighted item, and a cell without any label is none;
/// otherwise each cell is an item.
/// </summary>
internal sealed class Items
{
    private readonly int[] _itemOf;
    private readonly Lazy<DistanceMatrix> _distances;

    /// <param name="input">The cells.</param>
    /// <param name="distance">Between features; Euclidean by default.</param>
    /// <param name="seed">The job's seed.</param>
    /// <param name="replicate">Tells the random streams of subsamples apart.</param>
    public Items(ClusterInput input, IDistance? distance = null, long seed = 0, int replicate = 0)
    {
        _itemOf = Arrays.Sequence(input.Count);
        if (input.Labels is not { } labels)
        {
            Cells = input.Features is { } features
                ? new(features, distance, seed, replicate)
                : new(input.Distances!, seed, replicate);
            (Weights, _distances) = (new double[_itemOf.Length], new(() => Cells.Distances));
            Array.Fill(Weights, 1);
            return;
        }
        var seen = Array.FindAll(_itemOf, cell => labels.Any(clustering => clustering.Labels[cell] != Clustering.Absent));
        Patterns = LabelPatterns.Of(labels, seen);
        Array.Fill(_itemOf, Grouping.None);
        for (var i = 0; i < seen.Length; i++) _itemOf[seen[i]] = Patterns.PatternOf[i];
        (Weights, _distances) = (Patterns.Weights(), new(() => ConsensusMatrix.Distances(Patterns)));
    }

    public int Count => Weights.Length;

    /// <summary>The number of cells in each item.</summary>
    public double[] Weights { get; }

    /// <summary>Null for an input of labels.</summary>
    public Subsample? Cells { get; }

    /// <summary>Null unless the input is labels.</summary>
    public LabelPatterns? Patterns { get; }

    /// <summary>Measured when first read. Between labels it is the share of shared clusterings that part two items.</summary>
    public DistanceMatrix Distances => _distances.Value;

    /// <summary>Gives each cell the value of its item.</summary>
    public T[] Expand<T>(T[] values, T missing) => Array.ConvertAll(_itemOf, item => item < 0 ? missing : values[item]);
}
