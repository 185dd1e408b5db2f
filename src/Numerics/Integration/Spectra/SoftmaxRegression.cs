using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Integration.Spectra;

/// <summary>
/// Multinomial logistic regression with free intercepts, by cyclic coordinate descent on each class's quadratic approximation
/// (Friedman, Hastie and Tibshirani 2010). Each fit starts from the one before, so penalties should fall gradually.
/// </summary>
internal sealed class SoftmaxRegression
{
    private const double LeastCurvature = 1e-5, Tolerance = 1e-7;
    private const int MostCycles = 100;

    private readonly (int[] Cells, double[] Values)[] _genes;
    private readonly int[] _labels;
    private readonly double[][] _predictors, _odds;
    private readonly double[] _totals, _residuals, _curvatures;

    /// <param name="values">Genes by cells.</param>
    /// <param name="labels">Each cell's class; every class must occur.</param>
    /// <param name="classes">Their number.</param>
    public SoftmaxRegression(Matrix values, int[] labels, int classes)
    {
        var reader = values.ToCompressed(Axis.Rows).Read(Axis.Rows);
        _genes = new (int[], double[])[values.Rows];
        for (var gene = 0; gene < _genes.Length; gene++)
        {
            var entries = reader.Sparse(gene);
            _genes[gene] = (entries.Indices.ToArray(), entries.Values.ToArray());
        }
        var shares = Array.ConvertAll(new Partitions.Grouping(classes, labels).Sizes(), size => (double)size / labels.Length);
        Model = new(Array.ConvertAll(shares, _ => new double[values.Rows]), Array.ConvertAll(shares, PortableMath.Log));
        (_labels, _residuals, _curvatures) = (labels, new double[labels.Length], new double[labels.Length]);
        _predictors = Array.ConvertAll(Model.Intercepts, intercept => Array.ConvertAll(labels, _ => intercept));
        _odds = Array.ConvertAll(shares, share => Array.ConvertAll(labels, _ => share));
        _totals = Array.ConvertAll(labels, _ => 1.0);
        Deviations = Array.ConvertAll(_genes, gene => Rows.Sum(gene.Values) / labels.Length is var mean
            ? Math.Sqrt(Math.Max(0, DoubleVectors.Dot(gene.Values, gene.Values) / labels.Length - mean * mean))
            : 0);
    }

    /// <summary>The present fit; later fits change it in place.</summary>
    public SpectrumBlock Model { get; }

    /// <summary>Of each gene, by which its L1 penalty is multiplied, as if it had been standardised.</summary>
    public double[] Deviations { get; }

    /// <summary>exp(sharpness × value), as shares.</summary>
    public static void ToProbabilities(Span<double> values, double sharpness = 1)
    {
        var largest = double.NegativeInfinity;
        foreach (var value in values) largest = Math.Max(largest, value);
        foreach (ref var value in values) value = PortableMath.Exp(sharpness * (value - largest));
        var total = Rows.Sum(values);
        foreach (ref var value in values) value /= total;
    }

    /// <summary>The slope of the mean log-likelihood in each coefficient of a class.</summary>
    public double[] Gradient(int label)
    {
        Approximate(label);
        return Array.ConvertAll(_genes, gene => Along(gene, _residuals) / _labels.Length);
    }

    /// <summary>Minimises -mean log-likelihood + lasso × Σ deviation |β| + ridge × Σ β² / 2.</summary>
    public void Fit(double lasso, double ridge)
    {
        var active = Array.ConvertAll(Model.Rows, row => Array.FindAll(Arrays.Sequence(row.Length), gene => row[gene] != 0));
        for (var (cycles, settled) = (0, false); cycles < MostCycles; settled = true)
        {
            var added = 0;
            for (var label = 0; label < active.Length; label++)
            {
                var (slopes, before) = (Gradient(label), active[label].Length);
                active[label] = [.. active[label].Union(Arrays.Sequence(slopes.Length)
                    .Where(gene => Deviations[gene] > 1e-9 && Math.Abs(slopes[gene]) > lasso * Deviations[gene]))];
                added += active[label].Length - before;
            }
            if (settled && added == 0) return;
            for (var gain = 1.0; gain > Tolerance && cycles < MostCycles; cycles++)
                gain = active.Select((genes, label) => Improve(label, genes, lasso, ridge)).Max();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Along((int[] Cells, double[] Values) gene, double[] perCell)
    {
        var (sum, (cells, values)) = (0.0, gene);
        for (var i = 0; i < cells.Length; i++) sum += values[i] * perCell[cells[i]];
        return sum;
    }

    private void Approximate(int label)
    {
        for (var cell = 0; cell < _labels.Length; cell++)
        {
            var probability = _odds[label][cell] / _totals[cell];
            _residuals[cell] = (_labels[cell] == label ? 1 : 0) - probability;
            _curvatures[cell] = Math.Max(LeastCurvature, probability * (1 - probability));
        }
    }

    /// <summary>One sweep. The intercept moves with each coefficient, as if genes were centred. Gives the largest gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Improve(int label, int[] genes, double lasso, double ridge)
    {
        Approximate(label);
        double[] coefficients = Model.Rows[label], predictors = _predictors[label], residuals = _residuals,
            curvatures = _curvatures;
        double count = _labels.Length, curvature = Rows.Sum(curvatures), residual = Rows.Sum(residuals), gain = 0;
        foreach (var gene in genes)
        {
            var (cells, values) = _genes[gene];
            double slope = 0, first = 0, second = 0;
            for (var i = 0; i < cells.Length; i++)
            {
                double value = values[i], weighted = value * curvatures[cells[i]];
                (slope, first, second) = (slope + value * residuals[cells[i]], first + weighted, second + weighted * value);
            }
            double spread = second - first * first / curvature,
                pull = slope - first * residual / curvature + spread * coefficients[gene];
            if (!(spread + count * ridge > 1e-12)) continue;
            var step = Math.CopySign(Math.Max(0, Math.Abs(pull) - count * lasso * Deviations[gene]),
                pull) / (spread + count * ridge) - coefficients[gene];
            if (step == 0) continue;
            (coefficients[gene], residual, gain) =
                (coefficients[gene] + step, residual - step * first, Math.Max(gain, spread * step * step / count));
            for (var i = 0; i < cells.Length; i++)
            {
                residuals[cells[i]] -= step * values[i] * curvatures[cells[i]];
                predictors[cells[i]] += step * values[i];
            }
        }

        var shift = residual / curvature;
        Model.Intercepts[label] += shift;
        for (var cell = 0; cell < predictors.Length; cell++)
        {
            _odds[label][cell] = PortableMath.Exp(Math.Clamp(predictors[cell] += shift, -250, 250));
            _totals[cell] = 0;
            foreach (var odds in _odds) _totals[cell] += odds[cell];
        }
        return Math.Max(gain, curvature * shift * shift / count);
    }
}
