using System.Runtime.CompilerServices;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Maps;

/// <summary>Options of a UMAP.</summary>
/// <param name="Neighbours">The size of a neighbourhood, the point itself included; all points if there are fewer.</param>
/// <param name="MinimumDistance">How closely points may pack, from 0 to the spread.</param>
/// <param name="Spread">The scale over which likeness on the map decays.</param>
/// <param name="Epochs">Passes over the edges; 0 means 500 up to 10,000 points and 200 above.</param>
/// <param name="NegativeSamples">Random points that push for each edge that pulls.</param>
/// <param name="Seed">Seeds the neighbour search, the start and the negative samples.</param>
public sealed record UmapOptions(
    int Neighbours = 15, double MinimumDistance = 0.3, double Spread = 1, int Epochs = 0, int NegativeSamples = 5, long Seed = 0);

/// <summary>A fitted map, with what it takes to place other points on it.</summary>
/// <param name="Coordinates">The two coordinates of each fitted point, in input order.</param>
/// <param name="Index">The fitted points.</param>
/// <param name="Curve">The likeness of points on the map.</param>
public sealed record UmapModel(Points Coordinates, NeighbourIndex Index, UmapCurve Curve);

/// <summary>Two-dimensional maps by UMAP (McInnes, Healy and Melville 2018), on Euclidean distances.</summary>
public static class Umap
{
    private const double StartSide = 10, StartJitter = 1e-4;

    /// <summary>
    /// Fits a map to two or more points. It starts from their first two coordinates, so give it principal components.
    /// </summary>
    public static UmapModel Fit(Points points, UmapOptions options)
    {
        if (points.Count < 2) throw new ArgumentException($"A map needs at least 2 points, not {points.Count}.", nameof(points));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Neighbours, 2);
        ArgumentOutOfRangeException.ThrowIfNegative(options.Epochs);
        ArgumentOutOfRangeException.ThrowIfNegative(options.NegativeSamples);

        var curve = UmapCurve.Fit(options.MinimumDistance, options.Spread);
        var index = NeighbourIndex.Build(points, new(Math.Min(options.Neighbours, points.Count) - 1, options.Seed));
        var coordinates = Start(points, options.Seed);
        var epochs = options.Epochs > 0 ? options.Epochs : points.Count <= 10_000 ? 500 : 200;
        new UmapDescent(FuzzyGraph.Union(index.SearchAll()), curve, options.NegativeSamples, options.Seed)
            .Run(coordinates, epochs);
        return new(new(2, coordinates), index, curve);
    }

    /// <summary>
    /// Places further points among their nearest fitted ones, each on its own. A point whose neighbours lie on two islands
    /// joins the one that holds more of its membership, where a plain mean would strand it in between.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Points Place(UmapModel model, Points points)
    {
        var neighbours = model.Index.Search(points);
        var likeness = new DistanceTable(model.Curve.Likeness);
        float[] placed = new float[2 * points.Count], memberships = new float[neighbours.Width];
        var spots = new (float X, float Y)[neighbours.Width];
        for (var point = 0; point < points.Count; point++)
        {
            FuzzyGraph.Memberships(neighbours.DistancesOf(point), memberships);
            for (var rank = 0; rank < spots.Length; rank++)
            {
                var spot = model.Coordinates[neighbours.Of(point)[rank]];
                spots[rank] = (spot[0], spot[1]);
            }

            // One mean-shift step from each neighbour; the best supported one wins.
            float most = 0;
            foreach (var from in spots)
            {
                float support = 0, x = 0, y = 0;
                for (var rank = 0; rank < spots.Length; rank++)
                {
                    float dx = spots[rank].X - from.X, dy = spots[rank].Y - from.Y;
                    var weight = memberships[rank] * likeness.At(dx, dy);
                    (support, x, y) = (support + weight, x + weight * dx, y + weight * dy);
                }
                if (support > most)
                    (most, placed[2 * point], placed[2 * point + 1]) = (support, from.X + x / support, from.Y + y / support);
            }
        }
        return new(2, placed);
    }

    /// <summary>The first two coordinates, stretched to a square, with jitter that lets twins move apart.</summary>
    private static float[] Start(Points points, long seed)
    {
        var random = new SeededRandom(seed, "map start");
        var start = new float[2 * points.Count];
        for (var axis = 0; axis < 2; axis++)
        {
            double[] values =
                [.. Enumerable.Range(0, points.Count).Select(point => axis < points.Dimensions ? points[point][axis] : 0.0)];
            double least = values.Min(), range = values.Max() - least, stretch = range > 0 ? StartSide / range : 0;
            for (var point = 0; point < values.Length; point++)
                start[2 * point + axis] = (float)((values[point] - least) * stretch + StartJitter * random.NextNormal());
        }
        return start;
    }
}
