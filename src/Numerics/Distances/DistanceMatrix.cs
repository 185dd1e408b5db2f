using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Distances;

/// <summary>The distances between all pairs of items, each pair once.</summary>
/// <param name="Count">The number of items.</param>
/// <param name="Values">The pairs (0, 1), (0, 2), ..., (1, 2), ..., as in R's <c>dist</c>.</param>
public sealed record DistanceMatrix(int Count, double[] Values)
{
    /// <summary>The most items whose pairs fit in one array.</summary>
    public const int MaxCount = 65_535;

    /// <summary>The distance between two items, in either order; 0 from an item to itself.</summary>
    public double this[int first, int second]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => first == second ? 0 : Values[Origin(Math.Min(first, second)) + Math.Max(first, second)];
    }

    /// <summary>The memory that a matrix of this many items takes.</summary>
    public static long Bytes(int count) => sizeof(double) * (count * (count - 1L) / 2);

    /// <summary>Calls <paramref name="distance"/> once for each pair, the lower item first.</summary>
    public static DistanceMatrix From(int count, Func<int, int, double> distance)
    {
        var matrix = Allocate(count);
        for (int first = 0, at = 0; first < count; first++)
            for (var second = first + 1; second < count; second++) matrix.Values[at++] = distance(first, second);
        return matrix;
    }

    /// <summary>Copies the distances among the given items, in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DistanceMatrix Subset(ReadOnlySpan<int> items)
    {
        foreach (var item in items) ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)item, (uint)Count, nameof(items));
        var subset = Allocate(items.Length);
        for (int first = 0, at = 0; first < items.Length; first++)
            foreach (var second in items[(first + 1)..]) subset.Values[at++] = this[items[first], second];
        return subset;
    }

    /// <summary>A matrix whose every value is yet to be written.</summary>
    internal static DistanceMatrix Allocate(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxCount);
        return new(count, LargeArrays.Uninitialised<double>((int)(Bytes(count) / sizeof(double))));
    }

    internal DistanceMatrix Copy() => new(Count, (double[])Values.Clone());

    /// <summary>The pair (first, second), first &lt; second, lies at this place plus second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int Origin(int first) => (int)((first * (2L * Count - first - 3) >> 1) - 1);

    /// <summary>The distances from an item to all later ones.</summary>
    internal Span<double> After(int item) => Values.AsSpan(Origin(item) + item + 1, Count - item - 1);

    /// <summary>Writes an item's distances to all items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void CopyRow(int item, Span<double> row)
    {
        var values = Values;
        for (int earlier = 0, at = item - 1; earlier < item; at += Count - ++earlier - 1) row[earlier] = values[at];
        row[item] = 0;
        After(item).CopyTo(row[(item + 1)..]);
    }

    /// <summary>Hands over each whole row in turn, padded with zeros to whole vectors, in a buffer that is reused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void ForEachRow(Action<int, Span<double>> visit)
    {
        // The part before the diagonal is a column; fetching it for several rows at once uses whole cache lines.
        const int Block = 16;
        var stride = Rows.Padded(Count);
        var rows = new double[Block * stride];
        for (var first = 0; first < Count; first += Block)
        {
            var size = Math.Min(Block, Count - first);
            for (var earlier = 0; earlier < first; earlier++)
            {
                var run = Values.AsSpan(Origin(earlier) + first, size);
                for (int i = 0, at = earlier; i < run.Length; i++, at += stride) rows[at] = run[i];
            }
            for (var item = first; item < first + size; item++)
            {
                var row = rows.AsSpan((item - first) * stride, stride);
                for (var earlier = first; earlier <= item; earlier++) row[earlier] = this[earlier, item];
                After(item).CopyTo(row[(item + 1)..]);
                visit(item, row);
            }
        }
    }

    /// <summary>The first pair whose distance is negative or not finite, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal (int First, int Second)? FirstInvalid()
    {
        for (var item = 0; item < Count; item++)
        {
            var later = After(item);
            for (var i = 0; i < later.Length; i++)
                if (later[i] is not (>= 0 and <= double.MaxValue)) return (item, item + 1 + i);
        }
        return null;
    }
}
