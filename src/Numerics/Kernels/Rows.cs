using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ScClust.Numerics.Kernels;

/// <summary>Small operations on rows of doubles, each with one order of summation on every processor.</summary>
internal static class Rows
{
    /// <summary>The squared Euclidean distance between rows of equal length, in eight interleaved partial sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint i = 0, length = (nuint)left.Length;
        Vector256<double> low = default, high = default;
        for (; i + 8 <= length; i += 8)
        {
            var first = Vector256.LoadUnsafe(ref x, i) - Vector256.LoadUnsafe(ref y, i);
            var second = Vector256.LoadUnsafe(ref x, i + 4) - Vector256.LoadUnsafe(ref y, i + 4);
            low += first * first;
            high += second * second;
        }
        if (i + 4 <= length)
        {
            var gaps = Vector256.LoadUnsafe(ref x, i) - Vector256.LoadUnsafe(ref y, i);
            low += gaps * gaps;
            i += 4;
        }
        low += high;
        var halves = low.GetLower() + low.GetUpper();
        var sum = halves[0] + halves[1];
        for (; i < length; i++)
        {
            var gap = Unsafe.Add(ref x, i) - Unsafe.Add(ref y, i);
            sum += gap * gap;
        }
        return sum;
    }

    /// <summary>Moves a row a share of the way to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pull(Span<double> row, ReadOnlySpan<double> target, double share)
    {
        var wide = Vectors(row);
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (var i = 0; i < wide.Length; i++) wide[i] += (wideTarget[i] - wide[i]) * share;
        for (var i = wide.Length * Vector<double>.Count; i < row.Length; i++) row[i] += (target[i] - row[i]) * share;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var value in values) sum += value;
        return sum;
    }

    /// <summary>Subtracts the mean and returns it.</summary>
    public static double Centre(Span<double> values)
    {
        var mean = Sum(values) / values.Length;
        foreach (ref var value in values) value -= mean;
        return mean;
    }

    /// <summary>The first place of the smallest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Least(ReadOnlySpan<double> values)
    {
        // Two running minima, so that one comparison need not wait for the last. NaN is never less.
        var wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> even = new(double.PositiveInfinity), odd = even;
        var pairs = wide.Length / 2;
        for (var i = 0; i < pairs; i++)
        {
            even = Vector.ConditionalSelect(Vector.LessThan(wide[2 * i], even), wide[2 * i], even);
            odd = Vector.ConditionalSelect(Vector.LessThan(wide[2 * i + 1], odd), wide[2 * i + 1], odd);
        }
        var (both, least) = (Vector.MinNative(even, odd), double.PositiveInfinity);
        for (var lane = 0; lane < Vector<double>.Count; lane++) least = double.MinNative(least, both[lane]);
        foreach (var value in values[(2 * pairs * Vector<double>.Count)..])
            if (value < least) least = value;
        if (least == double.PositiveInfinity) return 0;

        var at = 0;
        while (at < wide.Length && !Vector.EqualsAny(wide[at], new(least))) at++;
        for (at *= Vector<double>.Count; values[at] != least;) at++;
        return at;
    }

    /// <summary>For each column of a table, the first row with its largest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] LargestByColumn(Observations table)
    {
        var (rows, columns) = (new int[table.Features], table.Features);
        for (var row = 1; row < table.Count; row++)
            for (var column = 0; column < columns; column++)
                if (table.Values[row * columns + column] > table.Values[rows[column] * columns + column]) rows[column] = row;
        return rows;
    }

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The whole vectors of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(Span<double> row) => MemoryMarshal.Cast<double, Vector<double>>(row);
}
