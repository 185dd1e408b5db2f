using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Matrices;

internal static class SparseSums
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(this SparseVector cell, ReadOnlySpan<double> dense)
    {
        double sum = 0;
        for (var i = 0; i < cell.Count; i++) sum += cell.Values[i] * dense[cell.Indices[i]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(this SparseVector cell, Span<double> dense, double factor)
    {
        for (var i = 0; i < cell.Count; i++) dense[cell.Indices[i]] += factor * cell.Values[i];
    }
}
