using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScClust.Numerics.Kernels;

/// <summary>Sums over doubles in eight interleaved partial sums on every processor, so the bits are always the same.</summary>
internal static unsafe class DoubleVectors
{
    private const int Step = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        var sums = stackalloc double[Step];
        fixed (double* x = left, y = right)
        {
            nint i = 0;
            if (Vector128.IsHardwareAccelerated)
            {
                Vector256<double> low = default, high = default;
                for (; i + Step <= left.Length; i += Step)
                {
                    low += Vector256.Load(x + i) * Vector256.Load(y + i);
                    high += Vector256.Load(x + i + 4) * Vector256.Load(y + i + 4);
                }
                low.Store(sums);
                high.Store(sums + 4);
            }
            for (; i < left.Length; i++) sums[i & (Step - 1)] += x[i] * y[i];
        }
        return Total(sums);
    }

    /// <summary>
    /// Multiplies a symmetric matrix, given as the rows of its lower triangle, by a vector. It reads each entry once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplySymmetric(ReadOnlySpan<float> triangle, ReadOnlySpan<double> vector, Span<double> product)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(triangle.Length, vector.Length * (vector.Length + 1L) / 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(product.Length, vector.Length);
        var sums = stackalloc double[Step];
        fixed (float* first = triangle)
        fixed (double* x = vector, y = product)
        {
            var entries = first;
            for (nint row = 0; row < vector.Length; entries += ++row)
            {
                nint i = 0;
                Vector256<double> low = default, high = default, own = Vector256.Create(x[row]);
                for (; Vector128.IsHardwareAccelerated && i + Step <= row; i += Step)
                {
                    var lowEntries = Vector256.WidenLower(Vector128.Load(entries + i).ToVector256Unsafe());
                    var highEntries = Vector256.WidenLower(Vector128.Load(entries + i + 4).ToVector256Unsafe());
                    low += lowEntries * Vector256.Load(x + i);
                    high += highEntries * Vector256.Load(x + i + 4);
                    (Vector256.Load(y + i) + lowEntries * own).Store(y + i);
                    (Vector256.Load(y + i + 4) + highEntries * own).Store(y + i + 4);
                }
                low.Store(sums);
                high.Store(sums + 4);
                for (; i < row; i++)
                {
                    sums[i & (Step - 1)] += entries[i] * x[i];
                    y[i] += entries[i] * x[row];
                }
                y[row] = Total(sums) + entries[row] * x[row];
            }
        }
    }

    /// <summary>Adds factor × source to the target, rounding the product and the sum separately.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Length, target.Length);
        fixed (double* x = source, y = target)
        {
            nint i = 0;
            for (; Vector128.IsHardwareAccelerated && i + 4 <= target.Length; i += 4)
                (Vector256.Load(y + i) + Vector256.Load(x + i) * factor).Store(y + i);
            for (; i < target.Length; i++) y[i] += x[i] * factor;
        }
    }

    private static double Total(double* sums) =>
        sums[0] + sums[1] + (sums[2] + sums[3]) + (sums[4] + sums[5] + (sums[6] + sums[7]));
}
