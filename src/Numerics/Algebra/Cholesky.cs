using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Algebra;

/// <summary>Small symmetric positive definite systems, with the same bits on every machine.</summary>
internal static class Cholesky
{
    /// <summary>Solves A x = b. The matrix is given row after row and is overwritten by its factor.</summary>
    public static double[] Solve(double[] matrix, double[] right)
    {
        var (size, x) = (right.Length, right[..]);
        Factor(matrix, size);
        for (var i = 0; i < size; i++)
        {
            var row = matrix.AsSpan(i * size, size);
            if (row[i] == 0) throw new ArgumentException("The matrix is not positive definite.", nameof(matrix));
            x[i] = (x[i] - DoubleVectors.Dot(row[..i], x.AsSpan(0, i))) / row[i];
        }
        for (var i = size - 1; i >= 0; i--)
        {
            x[i] /= matrix[i * size + i];
            DoubleVectors.AddScaled(x.AsSpan(0, i), -x[i], matrix.AsSpan(i * size, i));
        }
        return x;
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
}
