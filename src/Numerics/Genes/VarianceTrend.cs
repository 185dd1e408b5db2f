using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Genes;

/// <summary>Settings of the variance trend; the defaults are those of libscran 1.0.</summary>
/// <param name="MinimumMean">Genes with a lower mean are not fitted; their trend is a straight line through the origin.</param>
/// <param name="Transform">Whether to smooth the fourth root of the variance, which evens out its scatter.</param>
/// <param name="Span">The share of the fitted genes in each window, unless the width is fixed.</param>
/// <param name="FixedWidth">Whether windows have a set width, which follows the trend better where genes are few.</param>
/// <param name="Width">That width, in units of the mean.</param>
/// <param name="MinimumWindowCount">A window of fixed width grows until it holds this many genes.</param>
public sealed record VarianceTrendOptions(
    double MinimumMean = 0.1, bool Transform = true, double Span = 0.3,
    bool FixedWidth = false, double Width = 1, int MinimumWindowCount = 200);

/// <summary>Each gene's variance, split in two.</summary>
/// <param name="Fitted">The variance expected at its mean.</param>
/// <param name="Residuals">Its variance minus that.</param>
public sealed record VarianceTrendResult(double[] Fitted, double[] Residuals);

/// <summary>The LOWESS trend of variance against mean of log-normalised values, as in libscran.</summary>
public static class VarianceTrend
{
    /// <summary>Fits the trend. At least two genes must reach the minimum mean.</summary>
    public static VarianceTrendResult Fit(
        ReadOnlySpan<double> means, ReadOnlySpan<double> variances, VarianceTrendOptions options)
    {
        Check(means, variances, options);
        var order = new StableSorter().Ascending(means);
        var low = 0;
        while (low < order.Length && means[order[low]] < options.MinimumMean) low++;
        var kept = order[low..];
        if (kept.Length < 2)
            throw new ArgumentException(
                $"A trend needs two genes with a mean of at least {options.MinimumMean}, but there are {kept.Length}. " +
                "Lower the minimum mean.", nameof(means));

        double[] x = new double[kept.Length], y = new double[kept.Length];
        for (var i = 0; i < kept.Length; i++)
            (x[i], y[i]) = (means[kept[i]], options.Transform ? Math.Sqrt(Math.Sqrt(variances[kept[i]])) : variances[kept[i]]);
        var smooth = options.FixedWidth
            ? Lowess.Fit(x, y, options.MinimumWindowCount, options.Width)
            : Lowess.Fit(x, y, options.Span * kept.Length, 0);

        double[] fitted = new double[means.Length], residuals = new double[means.Length];
        for (var i = 0; i < kept.Length; i++)
            fitted[kept[i]] = options.Transform ? smooth[i] * smooth[i] * (smooth[i] * smooth[i]) : smooth[i];
        foreach (var gene in order[..low]) fitted[gene] = means[gene] / x[0] * fitted[kept[0]];
        for (var gene = 0; gene < means.Length; gene++) residuals[gene] = variances[gene] - fitted[gene];
        return new(fitted, residuals);
    }

    private static void Check(ReadOnlySpan<double> means, ReadOnlySpan<double> variances, VarianceTrendOptions options)
    {
        if (options is not { Span: > 0 and <= 1, Width: >= 0, MinimumWindowCount: > 0 } || double.IsNaN(options.MinimumMean))
            throw new ArgumentException(
                "The span must be in (0, 1], the width 0 or more, the window count positive and the minimum mean a number.",
                nameof(options));
        ArgumentOutOfRangeException.ThrowIfNotEqual(variances.Length, means.Length);
        for (var gene = 0; gene < means.Length; gene++)
            if (!double.IsFinite(means[gene]) || !double.IsFinite(variances[gene]) || variances[gene] < 0)
                throw new ArgumentException(
                    $"Gene {gene} has mean {means[gene]} and variance {variances[gene]}. A trend needs finite values from at " +
                    "least two cells.", nameof(variances));
    }
}
