using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Pca;

/// <summary>Eigenpairs of a symmetric tridiagonal matrix, by QL sweeps with Wilkinson shifts and no library maths.</summary>
internal static class Tridiagonal
{
    private const double Epsilon = 2.220446049250313e-16;
    private const int MaxSweeps = 100;

    /// <summary>The eigenvalues, largest first, and the last <paramref name="entries"/> entries of each eigenvector.</summary>
    /// <param name="diagonal">The diagonal.</param>
    /// <param name="couplings">Entry i joins rows i and i + 1; one more at the end is ignored.</param>
    /// <param name="entries">One is enough to judge convergence, and makes the cost quadratic instead of cubic.</param>
    public static (double[] Values, double[][] Vectors) Solve(
        ReadOnlySpan<double> diagonal, ReadOnlySpan<double> couplings, int entries)
    {
        var size = diagonal.Length;
        double[] values = [.. diagonal], off = [.. couplings[..(size - 1)], 0];
        double[][] vectors = [.. values.Select(_ => new double[entries])];
        for (var entry = 0; entry < entries; entry++) vectors[size - entries + entry][entry] = 1;

        var negligible = Epsilon * values.Concat(off).Max(Math.Abs);
        for (var top = 0; top < size; top++)
        {
            for (var sweeps = 0; Math.Abs(off[top]) > negligible; sweeps++)
            {
                if (sweeps == MaxSweeps) throw new ArithmeticException("The tridiagonal eigenproblem did not converge.");
                var bottom = top + 1;
                while (Math.Abs(off[bottom]) > negligible) bottom++;
                Sweep(values, off, vectors, top, bottom);
            }
        }
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(i => values[i])];
        return (Array.ConvertAll(order, i => values[i]), Array.ConvertAll(order, i => vectors[i]));
    }

    /// <summary>Chases the bulge of one shifted step from the bottom of a block to its top, by Givens rotations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[] diagonal, double[] off, double[][] vectors, int top, int bottom)
    {
        var half = (diagonal[top + 1] - diagonal[top]) / 2;
        var shift =
            diagonal[top] - off[top] * off[top] / (half + Math.CopySign(Math.Sqrt(half * half + off[top] * off[top]), half));
        double pivot = diagonal[bottom] - shift, bulge = off[bottom - 1];
        for (var row = bottom - 1; row >= top; row--)
        {
            var length = Math.Sqrt(pivot * pivot + bulge * bulge);
            var (cos, sin) = length > 0 ? (pivot / length, bulge / length) : (1, 0);
            off[row + 1] = row + 1 == bottom ? 0 : length;

            var mixed = sin * (diagonal[row] - diagonal[row + 1]) + 2 * cos * off[row];
            diagonal[row] -= sin * mixed;
            diagonal[row + 1] += sin * mixed;
            pivot = off[row] = cos * mixed - off[row];
            if (row > top) (bulge, off[row - 1]) = (sin * off[row - 1], cos * off[row - 1]);

            double[] upper = vectors[row], lower = vectors[row + 1];
            for (var i = 0; i < upper.Length; i++)
                (upper[i], lower[i]) = (cos * upper[i] - sin * lower[i], sin * upper[i] + cos * lower[i]);
        }
    }
}
