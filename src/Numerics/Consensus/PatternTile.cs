using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>
/// A run of label patterns, packed side by side in one byte a label where that is enough, against which other patterns are
/// compared a vector at a time. It reuses its buffers, so it belongs to one thread.
/// </summary>
internal sealed class PatternTile
{
    private const int VectorsPerBlock = 4, CachedBytes = 256 << 10;
    private readonly Vector<byte>[] _blocks;
    private readonly float[] _present, _together, _seen;
    private readonly double[] _rates;
    private readonly Step[] _steps;
    private readonly bool _compact;
    private readonly int _blockSize;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PatternTile(LabelPatterns patterns, int first, int count)
    {
        (First, Count, _steps, _compact) =
            (first, count, new Step[patterns.Clusters.Length], patterns.Clusters.Max() <= byte.MaxValue);
        _blockSize = VectorsPerBlock * (_compact ? Vector<byte>.Count : Vector<ushort>.Count);
        var blocks = (count + _blockSize - 1) / _blockSize;
        _blocks = new Vector<byte>[blocks * _steps.Length * VectorsPerBlock];
        var padded = blocks * _blockSize;
        (_present, _together, _seen, _rates) = (new float[padded], new float[padded], new float[padded], new double[padded]);

        var bytes = MemoryMarshal.AsBytes(_blocks.AsSpan());
        var shorts = MemoryMarshal.Cast<byte, ushort>(bytes);
        for (var i = 0; i < count; i++)
        {
            var at = i / _blockSize * _blockSize * _steps.Length + i % _blockSize;
            foreach (var label in patterns[first + i])
            {
                if (_compact) bytes[at] = (byte)label;
                else shorts[at] = label;
                at += _blockSize;
            }
            _present[i] = patterns.Present(first + i);
        }
    }

    public int First { get; }

    public int Count { get; }

    /// <summary>
    /// For each pattern of the tile, the clusterings that put it with the one last compared. Padded to whole vectors.
    /// </summary>
    public ReadOnlySpan<float> Together => _together;

    /// <summary>
    /// For each pattern of the tile, the clusterings that saw both it and the one last compared. Padded likewise.
    /// </summary>
    public ReadOnlySpan<float> Seen => _seen;

    /// <summary>
    /// The patterns from <paramref name="first"/> on, in tiles that stay in cache. Their borders follow the data alone.
    /// </summary>
    public static IEnumerable<PatternTile> Cover(LabelPatterns patterns, int first = 0)
    {
        var size = Math.Clamp(CachedBytes / patterns.Clusters.Length / 256, 1, 4) * 256;
        for (var start = first; start < patterns.Count; start += size)
            yield return new(patterns, start, Math.Min(size, patterns.Count - start));
    }

    /// <summary>Sets <see cref="Together"/> and <see cref="Seen"/>, at least from the place <paramref name="from"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(ReadOnlySpan<ushort> labels, int from = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, _steps.Length);
        int present = 0, absent = 0;
        for (var column = 0; column < labels.Length; column++)
            _steps[labels[column] != Clustering.Absent ? present++ : labels.Length - ++absent] =
                new(column * VectorsPerBlock, labels[column]);

        // Seen by both = those that saw the other - those that missed this one + those that missed both.
        var start = from / _blockSize * _blockSize;
        _together.AsSpan(start).Clear();
        Span<Vector<float>> seen = Floats(_seen.AsSpan(start)), others = Floats(_present.AsSpan(start));
        for (var i = 0; i < seen.Length; i++) seen[i] = others[i] - new Vector<float>(absent);
        AddMatches(_steps.AsSpan(0, present), _together, start);
        AddMatches(_steps.AsSpan(present), _seen, start);
    }

    /// <summary>Compares, and returns the consensus with each pattern: together over seen, or 0 if never seen together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Rates(ReadOnlySpan<ushort> labels, int from = 0)
    {
        Compare(labels, from);
        Span<Vector<float>> together = Floats(_together), seen = Floats(_seen);
        var rates = Rows.Vectors(_rates);
        for (var i = from / Vector<float>.Count; i < together.Length; i++)
        {
            var chances = Vector.MaxNative(seen[i], Vector<float>.One);
            rates[2 * i] = Vector.WidenLower(together[i]) / Vector.WidenLower(chances);
            rates[2 * i + 1] = Vector.WidenUpper(together[i]) / Vector.WidenUpper(chances);
        }
        return _rates.AsSpan(0, Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Floats(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMatches(ReadOnlySpan<Step> steps, float[] totals, int start)
    {
        // A lane of one byte counts no further than 255.
        for (; !steps.IsEmpty; steps = steps[Math.Min(steps.Length, byte.MaxValue)..])
        {
            if (_compact) AddMatches<byte>(steps[..Math.Min(steps.Length, byte.MaxValue)], totals, start);
            else AddMatches<ushort>(steps[..Math.Min(steps.Length, byte.MaxValue)], totals, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMatches<T>(ReadOnlySpan<Step> steps, float[] totals, int start) where T : struct
    {
        var parts = Vector<T>.Count / Vector<float>.Count;
        for (; start < totals.Length; start += _blockSize)
        {
            ref var block =
                ref Unsafe.As<Vector<byte>, Vector<T>>(ref _blocks[start / _blockSize * _steps.Length * VectorsPerBlock]);
            Vector<T> a = default, b = default, c = default, d = default;
            foreach (ref readonly var step in steps)
            {
                var label = typeof(T) == typeof(byte)
                    ? new Vector<byte>((byte)step.Label).As<byte, T>()
                    : new Vector<ushort>(step.Label).As<ushort, T>();
                ref var column = ref Unsafe.Add(ref block, step.Offset);
                a -= Vector.Equals(column, label);
                b -= Vector.Equals(Unsafe.Add(ref column, 1), label);
                c -= Vector.Equals(Unsafe.Add(ref column, 2), label);
                d -= Vector.Equals(Unsafe.Add(ref column, 3), label);
            }
            var targets = Floats(totals.AsSpan(start, _blockSize));
            Add(a, targets);
            Add(b, targets[parts..]);
            Add(c, targets[(2 * parts)..]);
            Add(d, targets[(3 * parts)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(Vector<T> counts, Span<Vector<float>> totals)
    {
        var first = typeof(T) == typeof(byte) ? Vector.WidenLower(counts.As<T, byte>()) : counts.As<T, ushort>();
        totals[0] += Vector.ConvertToSingle(Vector.WidenLower(first).As<uint, int>());
        totals[1] += Vector.ConvertToSingle(Vector.WidenUpper(first).As<uint, int>());
        if (typeof(T) != typeof(byte)) return;
        var second = Vector.WidenUpper(counts.As<T, byte>());
        totals[2] += Vector.ConvertToSingle(Vector.WidenLower(second).As<uint, int>());
        totals[3] += Vector.ConvertToSingle(Vector.WidenUpper(second).As<uint, int>());
    }

    private readonly record struct Step(int Offset, ushort Label);
}
