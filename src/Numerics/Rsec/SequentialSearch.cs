using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Rsec;

internal enum SequentialStop
{
    TooFewCells,
    NoCandidates,

    /// <summary>No cluster was stable up to k.max.</summary>
    PastKMax,

    /// <summary>The next k was not below the number of cells to cluster.</summary>
    KTooLarge,
}

/// <summary>A cluster, the k from which it was sought, and the k at which it was taken.</summary>
internal sealed record FoundCluster(int Size, int KStart, int KEnd, double Jaccard);

/// <summary>Clusters in order of discovery.</summary>
internal sealed record SequentialResult(Grouping Clusters, FoundCluster[] Found, SequentialStop Stop);

/// <summary>
/// Tseng and Wong's sequential search, as in seqCluster: raise k until a cluster stays the same, take it out, and start again.
/// The caller clusters <see cref="Remaining"/> at <see cref="NextK"/> wherever it likes, until there is a <see cref="Result"/>.
/// </summary>
/// <param name="cells">The number of cells.</param>
/// <param name="options">The rules of the search.</param>
/// <param name="subsample">How each round subsamples, if it does.</param>
internal sealed class SequentialSearch(int cells, SequentialOptions options, SubsampleOptions? subsample = null)
{
    private const int FewestInCandidate = 5, FallbackCandidates = 10;
    private readonly int[] _labels = [.. Enumerable.Repeat(Grouping.None, cells)];
    private readonly List<FoundCluster> _found = [];
    private int _kStart = options.K0;
    private Grouping? _earlier;
    private SequentialStop? _stop;

    public int[] Remaining { get; private set; } = Arrays.Sequence(cells);

    public int NextK { get; private set; } = options.K0;

    /// <summary>Null while the search goes on.</summary>
    public SequentialResult? Result => Stop() is { } stop ? new(new(_found.Count, _labels), [.. _found], stop) : null;

    /// <summary>Takes the clustering that was asked for, numbered by falling size.</summary>
    public void Offer(Grouping clusters)
    {
        var later = Candidates(clusters);
        if (later.Groups == 0) _stop = SequentialStop.NoCandidates;
        else if (_earlier is not null && MostAlike(_earlier, later) is var (members, jaccard) && jaccard >= options.Beta)
            Take(members, jaccard);
        else if (_earlier is not null && NextK > options.LastK) _stop = SequentialStop.PastKMax;
        else (_earlier, NextK) = (later, NextK + 1);
    }

    private SequentialStop? Stop() =>
        _stop ?? (Remaining.Length < options.RemainN ? SequentialStop.TooFewCells
        : NextK >= (subsample?.Drawn(Remaining.Length) ?? Remaining.Length) ? SequentialStop.KTooLarge
        : null);

    private Grouping Candidates(Grouping clusters)
    {
        if (options.TopCan == 0) return clusters;
        if (options.TopCan >= 1) return clusters.First((int)options.TopCan);
        var large = clusters.AtLeast(Math.Max(FewestInCandidate, (int)(options.TopCan * Remaining.Length)));
        return large.Groups > 0 ? large : clusters.First(FallbackCandidates);
    }

    /// <summary>The first of the later clusters that have the highest Jaccard index with an earlier one.</summary>
    private static (int[] Members, double Jaccard) MostAlike(Grouping earlier, Grouping later)
    {
        var sizes = earlier.Sizes();
        return later.Members().Select(members => (members, Jaccard: members
            .Where(cell => earlier.Labels[cell] >= 0).CountBy(cell => earlier.Labels[cell])
            .Select(shared => (double)shared.Value / (members.Length + sizes[shared.Key] - shared.Value))
            .DefaultIfEmpty(0).Max())).MaxBy(candidate => candidate.Jaccard);
    }

    private void Take(int[] members, double jaccard)
    {
        foreach (var member in members) _labels[Remaining[member]] = _found.Count;
        _found.Add(new(members.Length, _kStart, NextK, jaccard));
        if (_kStart > options.KMin) _kStart--;
        (Remaining, NextK, _earlier) = (Array.FindAll(Remaining, cell => _labels[cell] < 0), _kStart, null);
    }
}
