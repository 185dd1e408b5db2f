using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Neighbours;

/// <summary>
/// The nearest points seen so far by each of a batch of queries. A candidate is one 64-bit key, its squared distance above
/// its label, so the outcome does not depend on the order in which points are offered.
/// </summary>
internal sealed unsafe class Shortlists
{
    /// <summary>Queries per batch: their shortlists stay in the second-level cache.</summary>
    public const int Capacity = 512;

    // Keys are compared as doubles, for which every processor has a vector minimum. The bias keeps them normal numbers.
    private const long Bias = 1L << 52, Vacant = (0x7F800000L << 32 | int.MaxValue) + Bias;

    private static readonly int[] Everyone = Arrays.Sequence(Capacity);
    private readonly PackedPoints _points;
    private readonly int[]? _labels;
    private readonly int _width, _stride;
    private readonly int[] _excluded = new int[Capacity];
    private readonly float[] _tile;

    // Per query: a zero that is below every key, then the keys in ascending order, padded to whole vectors.
    private readonly long[] _keys;
    private Points _queries;

    /// <summary>Prepares to search <paramref name="points"/>.</summary>
    /// <param name="points">The candidates.</param>
    /// <param name="labels">What to call the point at each position, ascending within a list; null for the position.</param>
    /// <param name="width">Neighbours per query.</param>
    /// <param name="queries">The most queries that there will be.</param>
    public Shortlists(PackedPoints points, int[]? labels, int width, int queries)
    {
        (_points, _labels, _width) = (points, labels, width);
        _stride = 1 + (width + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _keys = new long[checked(Math.Min(queries, Capacity) * _stride)];
        _tile = new float[points.Dimensions * DistanceTile.Queries];
        _queries = new(points.Dimensions, []);
    }

    /// <summary>Starts a batch. <paramref name="ownPositions"/> is empty, or holds the point that each query must skip.</summary>
    public void Start(Points queries, ReadOnlySpan<int> ownPositions)
    {
        _queries = queries;
        for (var query = 0; query < queries.Count; query++)
        {
            Clear(query);
            _excluded[query] = ownPositions.IsEmpty ? -1 : ownPositions[query];
        }
    }

    public void Clear(int query) => _keys.AsSpan(query * _stride + 1, _stride - 1).Fill(Vacant);

    public bool IsFull(int query) => _keys[query * _stride + _width] != Vacant;

    public int Label(int query, int rank) => (int)_keys[query * _stride + 1 + rank];

    public float Distance(int query, int rank) => MathF.Sqrt(SquareOf(_keys[query * _stride + 1 + rank]));

    /// <summary>Offers every point to every query, from a list near them onwards, so that the limits tighten early.</summary>
    public void OfferAll(int firstList = 0)
    {
        for (var step = 0; step < _points.Lists; step++)
            Offer((firstList + step) % _points.Lists, Everyone.AsSpan(0, _queries.Count));
    }

    /// <summary>Offers the points of one list to the given queries, none of which may have seen it yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int list, ReadOnlySpan<int> queries)
    {
        int start = _points.Starts[list], size = _points.Starts[list + 1] - start, dimensions = _points.Dimensions;
        var limits = stackalloc float[DistanceTile.Queries];
        var squares = stackalloc float[DistanceTile.Queries * DistanceTile.Points];
        var hits = stackalloc ulong[DistanceTile.Queries];
        fixed (float* tile = _tile, points = _points.Values.AsSpan(start * dimensions, size * dimensions + DistanceTile.Slack))
        {
            for (var next = 0; next < queries.Length; next += DistanceTile.Queries)
            {
                var group = queries.Slice(next, Math.Min(DistanceTile.Queries, queries.Length - next));
                for (var slot = 0; slot < group.Length; slot++)
                {
                    var query = _queries[group[slot]];
                    for (var axis = 0; axis < query.Length; axis++) tile[axis * DistanceTile.Queries + slot] = query[axis];
                }
                for (var first = 0; first < size; first += DistanceTile.Points)
                {
                    // Taking the lowest label off the worst key drops ties that cannot win, so crowds of twins stay cheap.
                    var lowest = LabelAt(start + first);
                    for (var slot = 0; slot < group.Length; slot++)
                        limits[slot] = SquareOf(_keys[group[slot] * _stride + _width] - lowest);
                    var count = Math.Min(DistanceTile.Points, size - first);
                    DistanceTile.Measure(Lanes.Widest, tile, dimensions, points + first, size, count, limits, squares, hits);
                    for (var slot = 0; slot < group.Length; slot++)
                        if (hits[slot] != 0) Admit(group[slot], start + first, hits[slot], squares + slot * DistanceTile.Points);
                }
            }
        }
    }

    private static float SquareOf(long key) => BitConverter.Int32BitsToSingle((int)((key - Bias) >> 32));

    private int LabelAt(int position) => _labels is null ? position : _labels[position];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Admit(int query, int firstPosition, ulong hits, float* squares)
    {
        var own = (uint)(_excluded[query] - firstPosition);
        if (own < DistanceTile.Points) hits &= ~(1UL << (int)own);
        var slots = _stride - 1;
        fixed (long* keys = &_keys[query * _stride])
        {
            for (; hits != 0; hits &= hits - 1)
            {
                var hit = BitOperations.TrailingZeroCount(hits);
                Insert(keys, slots, ((long)((int*)squares)[hit] << 32) + LabelAt(firstPosition + hit) + Bias);
            }
        }
    }

    /// <summary>
    /// Sorted insertion without a branch to mispredict: each slot takes the median of itself, its left and the key.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(long* keys, int slots, long key)
    {
        if (!Vector.IsHardwareAccelerated)
        {
            for (var slot = slots; keys[slot] > key; slot--) keys[slot] = Math.Max(keys[slot - 1], key);
            return;
        }
        var offered = new Vector<double>(BitConverter.Int64BitsToDouble(key));
        for (var left = (double*)keys + slots - Vector<double>.Count; left >= keys; left -= Vector<double>.Count)
            Vector.MaxNative(Vector.Load(left), Vector.MinNative(Vector.Load(left + 1), offered)).Store(left + 1);
    }
}
