using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Neighbours;

/// <summary>
/// Answers batches of queries against an index, one list at a time, so that a list is read once for many queries.
/// </summary>
internal sealed class IndexSearch
{
    // Probes are served in rounds that end at these ranks. The nearest lists tighten the limits for all that follow.
    private static readonly int[] RoundEnds = [1, 6, int.MaxValue];

    private readonly NeighbourIndex _index;
    private readonly Shortlists _neighbours, _probes;
    private readonly int[] _visitors, _visitorCounts;

    /// <summary>Prepares for <paramref name="queries"/> queries, whose neighbours go by original id or by position.</summary>
    public IndexSearch(NeighbourIndex index, int queries, bool originalIds)
    {
        _index = index;
        _neighbours = new(index.Points, originalIds ? index.Order : null, index.Neighbours, queries);
        _probes = new(index.Centres, labels: null, index.Probes, index.IsExact ? 0 : queries);
        _visitorCounts = new int[index.Points.Lists];
        _visitors = new int[index.IsExact ? 0 : index.Points.Lists * Shortlists.Capacity];
        Result = new(index.Neighbours, new int[checked(queries * index.Neighbours)], new float[queries * index.Neighbours]);
    }

    public NeighbourLists Result { get; }

    /// <summary>Searches for some of the index's own points, and puts the answers in the given rows of the result.</summary>
    public void AnswerOwn(ReadOnlySpan<int> positions, ReadOnlySpan<int> rows) =>
        Answer(_index.Points.Unpack(positions), positions, _index.Points.ListOf(positions[0]), rows);

    /// <summary>Searches for one batch. <paramref name="nearList"/> is a hint that changes only the speed.</summary>
    public void Answer(Points queries, ReadOnlySpan<int> ownPositions, int nearList, ReadOnlySpan<int> rows)
    {
        _neighbours.Start(queries, ownPositions);
        if (_index.IsExact) _neighbours.OfferAll(nearList);
        else Probe(queries, nearList);

        for (var query = 0; query < rows.Length; query++)
        {
            if (!_neighbours.IsFull(query)) SearchEverywhere(query);
            for (int rank = 0, at = rows[query] * Result.Width; rank < Result.Width; rank++, at++)
                (Result.Indices[at], Result.Distances[at]) = (_neighbours.Label(query, rank), _neighbours.Distance(query, rank));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probe(Points queries, int nearList)
    {
        _probes.Start(queries, []);
        _probes.OfferAll(_index.Centres.ListOf(nearList));
        var (firstRank, count) = (0, queries.Count);
        foreach (var roundEnd in RoundEnds)
        {
            var endRank = Math.Min(roundEnd, _index.Probes);
            for (var query = 0; query < count; query++)
            {
                for (var rank = firstRank; rank < endRank; rank++)
                {
                    var list = _probes.Label(query, rank);
                    _visitors[list * Shortlists.Capacity + _visitorCounts[list]++] = query;
                }
            }
            for (var list = 0; list < _visitorCounts.Length; list++)
                if (_visitorCounts[list] > 0)
                    _neighbours.Offer(list, _visitors.AsSpan(list * Shortlists.Capacity, _visitorCounts[list]));
            Array.Clear(_visitorCounts);
            firstRank = endRank;
        }
    }

    /// <summary>For a query whose probed lists hold too few points between them.</summary>
    private void SearchEverywhere(int query)
    {
        _neighbours.Clear(query);
        for (var list = 0; list < _index.Points.Lists; list++) _neighbours.Offer(list, [query]);
    }
}
