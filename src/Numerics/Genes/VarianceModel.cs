using ScClust.Numerics.Blocks;

namespace ScClust.Numerics.Genes;

/// <summary>Each gene's variance beside the trend, as scran models it. With blocks, each number is their weighted mean.</summary>
/// <param name="Means">Of the log values.</param>
/// <param name="Variances">Within blocks.</param>
/// <param name="Fitted">The trend at the gene's mean.</param>
/// <param name="Residuals">The variance minus the trend.</param>
public sealed record VarianceModel(double[] Means, double[] Variances, double[] Fitted, double[] Residuals)
{
    /// <summary>
    /// Fits a trend in each group of the moments. A block with fewer than two cells, or two genes that reach the minimum mean,
    /// has no trend; if none has, the fitted values are NaN.
    /// </summary>
    public static VarianceModel Fit(GeneMoments blocks, VarianceTrendOptions trend, BlockWeightOptions weights)
    {
        VarianceModel[] own = [.. Enumerable.Range(0, blocks.Groups).Select(block => FitBlock(blocks, block, trend))];
        if (own is [var only]) return only;
        var shares = BlockWeights.Of(blocks.Cells, weights);
        double[] Average(Converter<VarianceModel, double[]> of) => BlockWeights.Average(Array.ConvertAll(own, of), shares);
        return new(
            Average(one => one.Means), Average(one => one.Variances), Average(one => one.Fitted), Average(one => one.Residuals));
    }

    private static VarianceModel FitBlock(GeneMoments blocks, int block, VarianceTrendOptions options)
    {
        double[] means = blocks.MeansOf(block).ToArray(), variances = blocks.VariancesOf(block);
        if (blocks.Cells[block] < 2 || means.Count(mean => mean >= options.MinimumMean) < 2)
        {
            var unknown = Array.ConvertAll(means, _ => double.NaN);
            return new(means, variances, unknown, unknown);
        }
        var (fitted, residuals) = VarianceTrend.Fit(means, variances, options);
        return new(means, variances, fitted, residuals);
    }
}
