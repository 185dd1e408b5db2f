using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Members;

/// <summary>
/// A function of all distances as a symmetric matrix to multiply by. Floats halve the memory that each product reads, and taking
/// a typical value off first keeps the digits that tell pairs apart.
/// </summary>
internal sealed class PairOperator
{
    private readonly float[] _triangle;
    private readonly double _level;

    public PairOperator(DistanceMatrix distances, Func<double, double> entry)
    {
        var level = _level = (float)entry(Rows.Sum(distances.Values) / distances.Values.Length);
        var triangle = _triangle = new float[distances.Values.Length + distances.Count];
        var at = 0;
        distances.ForEachRow((item, row) =>
        {
            foreach (var distance in row[..(item + 1)]) triangle[at++] = (float)(entry(distance) - level);
        });
    }

    public double[] Times(double[] vector)
    {
        var (product, shift) = (new double[vector.Length], _level * Rows.Sum(vector));
        DoubleVectors.MultiplySymmetric(_triangle, vector, product);
        foreach (ref var value in product.AsSpan()) value += shift;
        return product;
    }

    /// <summary>The largest eigenvalues of some product of such matrices, and their unit vectors.</summary>
    public static (double[] Values, double[][] Vectors) Leading(
        int size, int count, double scale, Func<double[], double[]> times) =>
        Lanczos.Solve(
            size, (vector, product) => times(vector).CopyTo(product, 0),
            new(count, count, double.PositiveInfinity, Tolerance: 1e-7, Rounding: 1e-9 * scale));

    public static double[] Centred(double[] vector)
    {
        var centred = vector[..];
        Rows.Centre(centred);
        return centred;
    }

    public static double[] Scaled(double[] vector, double[] factors)
    {
        var scaled = new double[vector.Length];
        System.Numerics.Tensors.TensorPrimitives.Multiply(vector, factors, scaled);
        return scaled;
    }
}
