namespace ScClust.Numerics.Neighbours;

/// <summary>Options of a neighbour search.</summary>
/// <param name="Neighbours">Neighbours per query, not counting the query itself. Fewer than the points.</param>
/// <param name="Seed">Seeds the lists and the calibration.</param>
/// <param name="Recall">The mean share of true neighbours to find on large data; 1 asks for exact search at any size.</param>
/// <param name="ExactLimit">Up to this many points the search is exact, which then costs little more.</param>
public sealed record NeighbourOptions(int Neighbours, long Seed = 0, double Recall = 0.98, int ExactLimit = 10_000);

/// <summary>
/// An inverted file for Euclidean neighbours. Points are grouped in lists around k-means centres, and a query scans the lists
/// of its nearest centres. A point's <i>id</i> is its place in the input, and its <i>position</i> its place in the order.
/// </summary>
/// <param name="Neighbours">Neighbours per query.</param>
/// <param name="Probes">Lists that a query scans; all of them in an exact index.</param>
/// <param name="Order">The id at each position. Points that are near in space tend to be near in this order.</param>
/// <param name="Centres">The centre of each list.</param>
/// <param name="Points">The points, by position.</param>
public sealed record NeighbourIndex(int Neighbours, int Probes, int[] Order, PackedPoints Centres, PackedPoints Points)
{
    // Centres are scanned in runs, so that a search can begin with those near its queries.
    private const int CentresPerRun = 64;

    /// <summary>The number of points.</summary>
    public int Count => Order.Length;

    /// <summary>Whether every search finds the true neighbours.</summary>
    public bool IsExact => Probes == Points.Lists;

    /// <summary>Indexes the points and, on large data, calibrates the probes to the recall asked for.</summary>
    public static NeighbourIndex Build(Points points, NeighbourOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Neighbours, 1);
        if (options.Recall is not (> 0 and <= 1))
            throw new ArgumentException($"Recall must be above 0 and at most 1, not {options.Recall}.", nameof(options));
        if (options.Neighbours >= points.Count)
            throw new ArgumentException(
                $"{points.Count} points cannot have {options.Neighbours} neighbours each; ask for fewer.", nameof(options));
        RequireFinite(points);

        var centres = ListCentres.Train(points, options.Seed);
        var (order, starts) = ListCentres.Group(ListCentres.Nearest(PackedPoints.AsOneList(centres), points), centres.Count);
        int[] used = [.. Enumerable.Range(0, centres.Count).Where(list => starts[list + 1] > starts[list])];
        int[] runs = [.. Enumerable.Range(0, used.Length).Where(list => list % CentresPerRun == 0), used.Length];
        var exact = new NeighbourIndex(
            options.Neighbours, used.Length, order,
            PackedPoints.Pack(centres.Subset(used), Arrays.Sequence(used.Length), runs),
            PackedPoints.Pack(points, order, [.. starts.Distinct()]));
        return points.Count <= options.ExactLimit || options.Recall == 1
            ? exact
            : exact with { Probes = ProbeCalibration.Probes(exact, options.Recall, options.Seed) };
    }

    /// <summary>
    /// The neighbours, <b>as positions</b>, of the points at <paramref name="count"/> positions from <paramref name="start"/>.
    /// A point is never its own neighbour. The answer for a point does not depend on the range that it is asked in.
    /// </summary>
    public NeighbourLists SearchRange(int start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count - start);
        var search = new IndexSearch(this, count, originalIds: false);
        foreach (var positions in Enumerable.Range(start, count).Chunk(Shortlists.Capacity))
            search.AnswerOwn(positions, Array.ConvertAll(positions, position => position - start));
        return search.Result;
    }

    /// <summary>
    /// The neighbours, <b>as ids</b>, of every indexed point in input order. A point is never its own neighbour.
    /// </summary>
    public NeighbourLists SearchAll()
    {
        var search = new IndexSearch(this, Count, originalIds: true);
        foreach (var positions in Enumerable.Range(0, Count).Chunk(Shortlists.Capacity))
            search.AnswerOwn(positions, Order.AsSpan(positions[0], positions.Length));
        return search.Result;
    }

    /// <summary>The neighbours, <b>as ids</b>, of points from outside the index. No query's answer depends on another.</summary>
    public NeighbourLists Search(Points queries)
    {
        if (queries.Dimensions != Points.Dimensions)
            throw new ArgumentException(
                $"The queries have {queries.Dimensions} dimensions, the index {Points.Dimensions}.", nameof(queries));
        RequireFinite(queries);

        // Queries that share a batch should share their lists.
        var nearest = ListCentres.Nearest(Centres, queries);
        var search = new IndexSearch(this, queries.Count, originalIds: true);
        foreach (var rows in ListCentres.Group(nearest, Centres.Count).Order.Chunk(Shortlists.Capacity))
            search.Answer(queries.Subset(rows), [], nearest[rows[0]], rows);
        return search.Result;
    }

    private static void RequireFinite(Points points)
    {
        var at = Array.FindIndex(points.Values, value => !float.IsFinite(value));
        if (at >= 0)
            throw new ArgumentException(
                $"Point {at / points.Dimensions} has the coordinate {points.Values[at]}; all must be finite.", nameof(points));
    }
}
