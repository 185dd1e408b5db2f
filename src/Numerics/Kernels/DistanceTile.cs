using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Kernels;

/// <summary>
/// Squared distances from four queries to a run of points. It squares differences instead of expanding into dot products,
/// so that twins are at exactly 0 and points far from the origin lose no digits.
/// </summary>
internal static unsafe class DistanceTile
{
    public const int Queries = 4, Points = 64;

    /// <summary>The most floats that a tile reads past the last point.</summary>
    public const int Slack = 32;

    /// <summary>Measures <paramref name="count"/> points, at most 64, and marks those within each query's limit.</summary>
    /// <param name="width">The lanes to use.</param>
    /// <param name="queries">The four queries, interleaved: all first coordinates, then all second ones.</param>
    /// <param name="dimensions">Coordinates per point.</param>
    /// <param name="points">The points' first coordinates; each further one is <paramref name="stride"/> floats on.</param>
    /// <param name="stride">Floats from one coordinate of a point to its next.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="limits">The largest squared distance of interest to each query.</param>
    /// <param name="squares">Receives 64 squared distances per query.</param>
    /// <param name="hits">Receives one bit per point for each query.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Measure(
        LaneWidth width, float* queries, int dimensions, float* points, nint stride, int count, float* limits, float* squares,
        ulong* hits)
    {
        switch (width)
        {
            case LaneWidth.Bits512: Measure<Lanes512>(queries, dimensions, points, stride, count, limits, squares, hits); break;
            case LaneWidth.Bits256: Measure<Lanes256>(queries, dimensions, points, stride, count, limits, squares, hits); break;
            case LaneWidth.Bits128: Measure<Lanes128>(queries, dimensions, points, stride, count, limits, squares, hits); break;
            default: Measure<ScalarLane>(queries, dimensions, points, stride, count, limits, squares, hits); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Measure<T>(
        float* queries, int dimensions, float* points, nint stride, int count, float* limits, float* squares, ulong* hits)
        where T : struct, ILanes<T>
    {
        ulong hitsA = 0, hitsB = 0, hitsC = 0, hitsD = 0;
        var end = queries + dimensions * Queries;
        for (var first = 0; first < count; first += 2 * T.Count)
        {
            T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            var point = points + first;
            for (var query = queries; query < end; query += Queries, point += stride)
            {
                T low = T.Load(point), high = T.Load(point + T.Count);
                AddSquares(low, high, query[0], ref a0, ref a1);
                AddSquares(low, high, query[1], ref b0, ref b1);
                AddSquares(low, high, query[2], ref c0, ref c1);
                AddSquares(low, high, query[3], ref d0, ref d1);
            }
            hitsA |= Finish(a0, a1, limits[0], squares + first) << first;
            hitsB |= Finish(b0, b1, limits[1], squares + Points + first) << first;
            hitsC |= Finish(c0, c1, limits[2], squares + 2 * Points + first) << first;
            hitsD |= Finish(d0, d1, limits[3], squares + 3 * Points + first) << first;
        }
        var real = ulong.MaxValue >> (Points - count);
        hits[0] = hitsA & real;
        hits[1] = hitsB & real;
        hits[2] = hitsC & real;
        hits[3] = hitsD & real;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquares<T>(T low, T high, float query, ref T lowSum, ref T highSum) where T : struct, ILanes<T>
    {
        var coordinate = T.Broadcast(query);
        T lowGap = low - coordinate, highGap = high - coordinate;
        T.AddProduct(ref lowSum, lowGap, lowGap);
        T.AddProduct(ref highSum, highGap, highGap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Finish<T>(T low, T high, float limit, float* squares) where T : struct, ILanes<T>
    {
        low.Store(squares);
        high.Store(squares + T.Count);
        var limits = T.Broadcast(limit);
        return low.AtMost(limits) | (high.AtMost(limits) << T.Count);
    }
}
