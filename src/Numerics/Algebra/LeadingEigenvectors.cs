using System.Numerics.Tensors;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Algebra;

/// <summary>
/// The leading eigenvectors of a normalised affinity matrix, whose eigenvalues lie in [-1, 1]. Well separated clusters repeat the
/// eigenvalue 1, and one Lanczos run sees only one copy; so further runs search what is left until nothing larger turns up.
/// </summary>
internal static class LeadingEigenvectors
{
    private const double Tolerance = 1e-5;

    /// <summary>Unit vectors by falling eigenvalue, from the rows of the lower triangle with its diagonal.</summary>
    public static double[][] Of(float[] triangle, int size, int count)
    {
        var random = new SeededRandom(0, "eigenvector starts");
        var found = Search(triangle, size, count, [], random);
        while (found.Count < size)
        {
            var next = Search(triangle, size, 1, found, random)[0];
            if (next.Value <= found[count - 1].Value + 2 * Tolerance) break;
            found = [.. found.Append(next).OrderByDescending(pair => pair.Value)];
        }
        return [.. found.Take(count).Select(pair => pair.Vector)];
    }

    private static List<(double Value, double[] Vector)> Search(
        float[] triangle, int size, int count, List<(double Value, double[] Vector)> known, SeededRandom random)
    {
        // Lanczos always starts from the same vector; flipping signs on the way in and out gives it a new one.
        double[] signs = [.. Enumerable.Range(0, size).Select(_ => 2.0 * random.Next(2) - 1)], flipped = new double[size];
        void Multiply(double[] vector, double[] product)
        {
            TensorPrimitives.Multiply(vector, signs, flipped);
            DoubleVectors.MultiplySymmetric(triangle, flipped, product);
            DoubleVectors.AddScaled(product, 1, flipped); // The shift makes the matrix positive semi-definite.
            foreach (var (value, other) in known)
                DoubleVectors.AddScaled(product, -value * DoubleVectors.Dot(other, flipped), other);
            TensorPrimitives.Multiply(product, signs, product);
        }

        var (values, vectors) = Lanczos.Solve(size, Multiply, new(count, count, double.PositiveInfinity, Tolerance, 1e-7));
        foreach (var vector in vectors) TensorPrimitives.Multiply(vector, signs, vector);
        return [.. values.Zip(vectors)];
    }
}
