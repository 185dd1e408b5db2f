using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Mixtures;

/// <summary>
/// The components' covariances as axes and the variances along them, with the M steps of Celeux and Govaert. Models without a
/// closed form take a few rounds from where the last step left off, each of which raises the likelihood.
/// </summary>
internal sealed class Covariances(CovarianceModel model, int components, int features)
{
    private const int Rounds = 3;
    private readonly double[] _volumes = [.. Enumerable.Repeat(1.0, components)];

    /// <summary>Each component's axes as rows, shared if they are equal; null where they are the features themselves.</summary>
    public Observations?[] Axes { get; } = new Observations?[components];

    public Observations Variances { get; } = Observations.Zeros(components, features);

    /// <summary>Fits to each component's summed squares along its axes.</summary>
    public void FitVariances(double[][] squares, double[] sizes)
    {
        var cells = Rows.Sum(sizes);
        if (model.Shape == 'E')
        {
            FitCommonShape(squares, sizes, cells);
            return;
        }
        var scales = Array.ConvertAll(squares, own => model.Shape == 'I' ? Rows.Sum(own) / features : GeometricMean(own));
        for (var c = 0; c < components; c++)
        {
            var volume = model.Volume == 'E' ? Rows.Sum(scales) / cells : scales[c] / sizes[c];
            for (var axis = 0; axis < features; axis++)
                Variances.Row(c)[axis] = volume * (model.Shape == 'I' ? 1 : squares[c][axis] / scales[c]);
        }
    }

    /// <summary>Fits axes and variances to each component's scatter matrix.</summary>
    public void Fit(Observations[] scatters, double[] sizes)
    {
        if (model.Orientation == 'V')
        {
            var squares = new double[components][];
            for (var c = 0; c < components; c++) (squares[c], Axes[c]) = SymmetricEigen.Of(scatters[c]);
            FitVariances(squares, sizes);
            return;
        }
        if (model.Shape == 'E' || Axes[0] is null)
        {
            var pooled = Observations.Zeros(features, features);
            for (var c = 0; c < components; c++) DoubleVectors.AddScaled(pooled.Values, 1 / _volumes[c], scatters[c].Values);
            Array.Fill(Axes, SymmetricEigen.Of(pooled).Vectors);
        }
        var axes = Axes[0]!;
        var turned = Array.ConvertAll(scatters, scatter => DenseProduct.OfRows(DenseProduct.Of(axes, scatter), axes));
        FitVariances(Array.ConvertAll(turned, Diagonal), sizes);
        for (var round = 0; round < Rounds && model.Shape == 'V'; round++)
        {
            for (var a = 0; a < features; a++)
                for (var b = a + 1; b < features; b++) Turn(axes, turned, a, b);
            FitVariances(Array.ConvertAll(turned, Diagonal), sizes);
        }
    }

    private void FitCommonShape(double[][] squares, double[] sizes, double cells)
    {
        var shape = new double[features];
        for (var round = 0; round < (model.Volume == 'V' ? Rounds : 1); round++)
        {
            Array.Clear(shape);
            for (var c = 0; c < components; c++) DoubleVectors.AddScaled(shape, 1 / (_volumes[c] * cells), squares[c]);
            for (var c = 0; c < components && model.Volume == 'V'; c++)
                _volumes[c] = squares[c].Select((square, axis) => square / shape[axis]).Sum() / (features * sizes[c]);
        }
        for (var c = 0; c < components; c++)
            for (var axis = 0; axis < features; axis++) Variances.Row(c)[axis] = _volumes[c] * shape[axis];
    }

    /// <summary>Rotates two common axes in their plane to the angle that is best for the present variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(Observations axes, Observations[] turned, int a, int b)
    {
        // The cost of an angle t is a constant minus x cos 2t + y sin 2t.
        double x = 0, y = 0;
        for (var c = 0; c < components; c++)
        {
            var contrast = 1 / Variances[c][b] - 1 / Variances[c][a];
            x += contrast * (turned[c][a][a] - turned[c][b][b]) / 2;
            y += contrast * turned[c][a][b];
        }
        var length = Math.Sqrt(x * x + y * y);
        var (cos, sin) = x >= 0 ? (length + x, y) : (y, length - x);
        if (Math.Sqrt(cos * cos + sin * sin) is not (> 0 and < double.PositiveInfinity and var norm)) return;
        (cos, sin) = (cos / norm, sin / norm);

        Rotate(axes.Values, a * features, b * features, 1, cos, sin);
        foreach (var scatter in turned)
        {
            Rotate(scatter.Values, a * features, b * features, 1, cos, sin);
            Rotate(scatter.Values, a, b, features, cos, sin);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rotate(double[] values, int a, int b, int stride, double cos, double sin)
    {
        for (var i = 0; i < features; i++, a += stride, b += stride)
            (values[a], values[b]) = (cos * values[a] + sin * values[b], cos * values[b] - sin * values[a]);
    }

    private static double[] Diagonal(Observations matrix) => [.. Enumerable.Range(0, matrix.Count).Select(i => matrix[i][i])];

    private static double GeometricMean(double[] values) => PortableMath.Exp(values.Sum(PortableMath.Log) / values.Length);
}
