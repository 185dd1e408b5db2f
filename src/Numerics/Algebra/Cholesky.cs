using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Algebra;

/// <summary>Small symmetric positive definite systems, with the same bits on every machine.</summary>
internal static class Cholesky
{
    /// <summary>Solves A x = b. The matrix is given row after row and is overwritten by its factor.</summary>
    public static double[] Solve(double[] matrix, double[] right)
    {
        var size = right.Length;
        Factor(matrix, size);
        return Enumerable.Range(0, size).All(i => matrix[i * size + i] > 0)
            ? Substitute(matrix, right, size)
            : throw new ArgumentException("The matrix is not positive definite.", nameof(matrix));
    }

    /// <summary>
    /// Solves normal equations for many right-hand sides, given and returned with a row for each term. A term that the earlier
    /// ones determine gets a coefficient of 0.
    /// </summary>
    public static double[] SolveLeastSquares(double[] cross, double[] right, int terms, double negligible = 1e-10)
    {
        var factor = cross[..];
        Factor(factor, terms, negligible);
        return Substitute(factor, right, terms);
    }

    /// <summary>
    /// Overwrites a matrix with its lower factor. A row that the earlier ones determine, but for a negligible share of its
    /// diagonal entry, gets a column of zeros.
    /// </summary>
    public static void Factor(double[] matrix, int size, double negligible = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, size * size);
        for (var i = 0; i < size; i++)
        {
            var row = matrix.AsSpan(i * size, size);
            for (var j = 0; j <= i; j++)
            {
                double rest = row[j] - DoubleVectors.Dot(row[..j], matrix.AsSpan(j * size, j)), pivot = matrix[j * size + j];
                if (j == i) row[j] = rest > negligible * pivot ? Math.Sqrt(rest) : 0;
                else row[j] = pivot > 0 ? rest / pivot : 0;
            }
            row[(i + 1)..].Clear();
        }
    }

    private static double[] Substitute(double[] factor, double[] right, int size)
    {
        var (x, width) = (right[..], size > 0 ? right.Length / size : 0);
        Span<double> Row(int i) => x.AsSpan(i * width, width);
        void Eliminate(int i, int j)
        {
            if (factor[Math.Max(i, j) * size + Math.Min(i, j)] is not 0 and var entry)
                DoubleVectors.AddScaled(Row(i), -entry, Row(j));
        }
        void Divide(int i)
        {
            foreach (ref var value in Row(i)) value = factor[i * size + i] > 0 ? value / factor[i * size + i] : 0;
        }

        for (var i = 0; i < size; Divide(i++))
            for (var j = 0; j < i; j++) Eliminate(i, j);
        for (var i = size - 1; i >= 0; Divide(i--))
            for (var j = size - 1; j > i; j--) Eliminate(i, j);
        return x;
    }
}
