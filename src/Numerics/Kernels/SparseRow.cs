using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScClust.Numerics.Kernels;

internal static unsafe class SparseRow
{
    /// <summary>Adds x (x · vector) to the product, for a sparse x. The caller vouches that every index is in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProduct(
        ReadOnlySpan<ushort> indices, ReadOnlySpan<float> values, double[] vector, double[] product)
    {
        fixed (ushort* index = indices)
        fixed (float* value = values)
        fixed (double* x = vector, y = product)
        {
            // Four sums, because one would wait for each addition.
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            nint i = 0, count = indices.Length;
            for (; i + 4 <= count; i += 4)
            {
                s0 += Widen(value[i]) * x[index[i]];
                s1 += Widen(value[i + 1]) * x[index[i + 1]];
                s2 += Widen(value[i + 2]) * x[index[i + 2]];
                s3 += Widen(value[i + 3]) * x[index[i + 3]];
            }
            for (; i < count; i++) s0 += Widen(value[i]) * x[index[i]];
            var score = s0 + s1 + (s2 + s3);
            for (i = 0; i < count; i++) y[index[i]] += Widen(value[i]) * score;
        }
    }

    /// <summary>The scalar conversion on x64 waits for the last write to its register, which chains the whole loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Widen(float value) =>
        Vector128.IsHardwareAccelerated ? Vector128.WidenLower(Vector128.CreateScalarUnsafe(value)).ToScalar() : value;
}
