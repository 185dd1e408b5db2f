using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Algebra;

/// <summary>Small symmetric positive definite systems, with the same bits on every machine.</summary>
internal static class Cholesky
{
    /// <summary>Solves A x = b. The matrix is given row after row and is overwritten by its factor.</summary>
    public static double[] Solve(double[] matrix, double[] right)
    {
        var (size, x) = (right.Length, right[..]);
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, size * size);
        for (var i = 0; i < size; i++)
        {
            var row = matrix.AsSpan(i * size, size);
            for (var j = 0; j <= i; j++)
            {
                var rest = row[j] - DoubleVectors.Dot(row[..j], matrix.AsSpan(j * size, j));
                if (j == i && !(rest > 0)) throw new ArgumentException("The matrix is not positive definite.", nameof(matrix));
                row[j] = j == i ? Math.Sqrt(rest) : rest / matrix[j * size + j];
            }
            x[i] = (x[i] - DoubleVectors.Dot(row[..i], x.AsSpan(0, i))) / row[i];
        }
        for (var i = size - 1; i >= 0; i--)
        {
            x[i] /= matrix[i * size + i];
            DoubleVectors.AddScaled(x.AsSpan(0, i), -x[i], matrix.AsSpan(i * size, i));
        }
        return x;
    }
}
