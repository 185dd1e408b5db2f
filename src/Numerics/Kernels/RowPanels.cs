using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Kernels;

/// <summary>How the gaps between two rows add up to a distance.</summary>
internal interface IGapSum
{
    static abstract Vector<double> Add(Vector<double> sum, Vector<double> gap);
}

internal readonly struct SquaredGaps : IGapSum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Add(Vector<double> sum, Vector<double> gap) => sum + gap * gap;
}

internal readonly struct AbsoluteGaps : IGapSum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Add(Vector<double> sum, Vector<double> gap) => sum + Vector.Abs(gap);
}

internal readonly struct LargestGap : IGapSum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Add(Vector<double> sum, Vector<double> gap) => Vector.MaxNative(sum, Vector.Abs(gap));
}

/// <summary>
/// Rows of doubles without NaN, laid side by side so that one query is measured against many at once. Each row has its own lane
/// and sums its features in order, so the layout depends on the processor but no result does.
/// </summary>
internal sealed class RowPanels
{
    private const int VectorsPerPanel = 4;
    private readonly Vector<double>[] _vectors;
    private readonly int _features;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowPanels(Observations rows)
    {
        (_features, Count) = (rows.Features, rows.Count);
        _vectors = new Vector<double>[checked(PaddedCount / Vector<double>.Count * _features)];
        var values = MemoryMarshal.Cast<Vector<double>, double>(_vectors.AsSpan());
        for (var row = 0; row < Count; row++)
            for (var feature = 0; feature < _features; feature++)
                values[Place(row, feature)] = rows.Values[row * _features + feature];
    }

    /// <summary>Rows per panel.</summary>
    public static int Width => VectorsPerPanel * Vector<double>.Count;

    public int Count { get; }

    /// <summary>The rows of whole panels: the length of a buffer for all distances.</summary>
    public int PaddedCount => (Count + Width - 1) / Width * Width;

    public double this[int row, int feature] =>
        MemoryMarshal.Cast<Vector<double>, double>(_vectors.AsSpan())[Place(row, feature)];

    /// <summary>Fills <paramref name="sums"/>, in whole panels, for the rows from the start of a panel on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure<T>(ReadOnlySpan<double> query, Span<double> sums, int firstRow = 0) where T : struct, IGapSum
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(query.Length, _features);
        var targets = MemoryMarshal.Cast<double, Vector<double>>(sums);
        var sources = _vectors.AsSpan(firstRow / Vector<double>.Count * _features, targets.Length * _features);
        ref var source = ref MemoryMarshal.GetReference(sources);
        for (var at = 0; at + VectorsPerPanel <= targets.Length; at += VectorsPerPanel)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            foreach (var value in query)
            {
                var wide = new Vector<double>(value);
                a = T.Add(a, source - wide);
                b = T.Add(b, Unsafe.Add(ref source, 1) - wide);
                c = T.Add(c, Unsafe.Add(ref source, 2) - wide);
                d = T.Add(d, Unsafe.Add(ref source, 3) - wide);
                source = ref Unsafe.Add(ref source, VectorsPerPanel);
            }
            (targets[at], targets[at + 1], targets[at + 2], targets[at + 3]) = (a, b, c, d);
        }
    }

    /// <summary>
    /// Moves each row whose entry of <paramref name="gaps"/> is within a radius a share of the way to the target.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pull(ReadOnlySpan<double> target, double share, ReadOnlySpan<double> gaps, double radius)
    {
        var wideGaps = MemoryMarshal.Cast<double, Vector<double>>(gaps);
        for (var at = 0; at < wideGaps.Length; at++)
        {
            var shares = Vector.LessThanOrEqual<double>(wideGaps[at], new(radius)) & new Vector<double>(share);
            if (shares == Vector<double>.Zero) continue;
            var place = at / VectorsPerPanel * VectorsPerPanel * _features + at % VectorsPerPanel;
            foreach (var value in target)
            {
                ref var rows = ref _vectors[place];
                rows += shares * (new Vector<double>(value) - rows);
                place += VectorsPerPanel;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int row, int feature) => (row / Width * _features + feature) * Width + row % Width;
}
