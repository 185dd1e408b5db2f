using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Mixtures;

/// <summary>The two steps of EM for one Gaussian mixture.</summary>
internal sealed class MixtureEm
{
    private const int Block = 128;
    private const double LeastVarianceShare = 1e-12, LeastSize = 1e-6;
    private readonly Observations _cells, _features, _posteriors, _means, _turned;
    private readonly CovarianceModel _model;
    private readonly Covariances _covariances;
    private readonly double[] _sizes, _squares;
    private readonly double _leastVariance;

    /// <summary>Takes the cells both as rows and as columns, and posteriors that it goes on to overwrite.</summary>
    public MixtureEm(Observations cells, Observations features, Observations posteriors, CovarianceModel model)
    {
        (_cells, _features, _posteriors, _model) = (cells, features, posteriors, model);
        (_sizes, _means) = (new double[posteriors.Count], Observations.Zeros(posteriors.Count, cells.Features));
        (_covariances, _squares) = (new(model, posteriors.Count, cells.Features), new double[cells.Count]);
        _turned = model.Orientation == 'I' ? features : Observations.Zeros(features.Count, cells.Count);
        _leastVariance = LeastVarianceShare * DoubleVectors.Dot(cells.Values, cells.Values) / cells.Values.Length;
    }

    /// <summary>One M step and one E step. Returns the log-likelihood, or NaN if a component has become singular.</summary>
    public double Step()
    {
        for (var c = 0; c < _sizes.Length; c++)
        {
            if (!((_sizes[c] = Rows.Sum(_posteriors[c])) > LeastSize)) return double.NaN;
            for (var i = 0; i < _features.Count; i++)
                _means.Row(c)[i] = DoubleVectors.Dot(_posteriors[c], _features[i]) / _sizes[c];
        }
        var components = Arrays.Sequence(_sizes.Length);
        if (_model.Orientation == 'I') _covariances.FitVariances(Array.ConvertAll(components, SummedSquares), _sizes);
        else _covariances.Fit(Array.ConvertAll(components, Scatter), _sizes);
        if (!Array.TrueForAll(_covariances.Variances.Values, variance => variance > _leastVariance && double.IsFinite(variance)))
            return double.NaN;

        foreach (var c in components) SetLogDensities(c);
        return Posteriors.Normalise(_posteriors);
    }

    private double[] SummedSquares(int c)
    {
        var sums = new double[_features.Count];
        for (var i = 0; i < sums.Length; i++)
        {
            Array.Clear(_squares);
            AddSquares(_squares, _features.Row(i), _means[c][i], 1);
            sums[i] = DoubleVectors.Dot(_squares, _posteriors[c]);
        }
        return sums;
    }

    /// <summary>Gathers the cells that have any weight in blocks, so that the cost falls as the components separate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observations Scatter(int c)
    {
        var size = _features.Count;
        Observations scatter = Observations.Zeros(size, size), block = Observations.Zeros(size, Block);
        ReadOnlySpan<double> weights = _posteriors[c], mean = _means[c];
        for (int cell = 0, filled = 0; cell < weights.Length; cell++)
        {
            if (weights[cell] > 0)
            {
                var root = Math.Sqrt(weights[cell]);
                var row = _cells[cell];
                for (var i = 0; i < row.Length; i++) block.Values[i * Block + filled] = root * (row[i] - mean[i]);
                filled++;
            }
            if (filled < Block && cell < weights.Length - 1) continue;
            for (var i = 0; i < size; i++)
                for (var j = 0; j <= i; j++)
                    scatter.Values[j * size + i] =
                        scatter.Values[i * size + j] += DoubleVectors.Dot(block[i][..filled], block[j][..filled]);
            filled = 0;
        }
        return scatter;
    }

    private void SetLogDensities(int c)
    {
        var axes = _covariances.Axes[c];
        if (axes is not null && (c == 0 || _model.Orientation == 'V')) DenseProduct.Multiply(axes, _features, _turned);
        var logs = _posteriors.Row(c);
        var constant = PortableMath.Log(_sizes[c] / logs.Length);
        logs.Clear();
        for (var axis = 0; axis < _turned.Count; axis++)
        {
            var variance = _covariances.Variances[c][axis];
            constant -= PortableMath.Log(2 * Math.PI * variance) / 2;
            AddSquares(logs, _turned.Row(axis), axes is null ? _means[c][axis] : DoubleVectors.Dot(axes[axis], _means[c]),
                -0.5 / variance);
        }
        TensorPrimitives.Add(logs, constant, logs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquares(Span<double> sums, Span<double> values, double centre, double factor)
    {
        Span<Vector<double>> wideSums = Rows.Vectors(sums), wideValues = Rows.Vectors(values);
        Vector<double> centres = new(centre), factors = new(factor);
        for (var i = 0; i < wideSums.Length; i++) wideSums[i] += (wideValues[i] - centres) * (wideValues[i] - centres) * factors;
        for (var i = wideSums.Length * Vector<double>.Count; i < sums.Length; i++)
            sums[i] += (values[i] - centre) * (values[i] - centre) * factor;
    }
}
