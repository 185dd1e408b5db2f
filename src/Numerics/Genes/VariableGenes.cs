namespace ScClust.Numerics.Genes;

/// <summary>Genes chosen for PCA, ascending, with what standardises them.</summary>
/// <param name="Genes">The rows.</param>
/// <param name="Means">The mean of each.</param>
/// <param name="Deviations">What each is divided by.</param>
public sealed record ChosenGenes(int[] Genes, double[] Means, double[] Deviations);

/// <summary>Chooses the genes whose variance most exceeds the trend.</summary>
public static class VariableGenes
{
    // Seurat's customary floor of 0.0125, in base 2. Below it a gene's variance comes from a handful of cells.
    private const double MinimumMean = 0.018;

    /// <summary>
    /// Each deviation is the trend's, not the gene's own, so that noise has variance 1 in every gene while a marker keeps its
    /// excess. No gene is chosen if too few are expressed to fit a trend.
    /// </summary>
    /// <param name="means">Each gene's mean of log2 values.</param>
    /// <param name="variances">Each gene's variance.</param>
    /// <param name="count">The most genes to choose.</param>
    public static ChosenGenes Choose(double[] means, double[] variances, int count)
    {
        var options = new VarianceTrendOptions();
        if (means.Count(mean => mean >= options.MinimumMean) < 2) return new([], [], []);

        var trend = VarianceTrend.Fit(means, variances, options);
        int[] eligible = [.. Enumerable.Range(0, means.Length).Where(gene => means[gene] > MinimumMean && variances[gene] > 0)];
        var genes = Arrays.Gather<int>(eligible, TopGenes.Choose(Arrays.Gather<double>(trend.Residuals, eligible), count));
        return new(
            genes, Arrays.Gather<double>(means, genes),
            Array.ConvertAll(genes, gene => Math.Sqrt(trend.Fitted[gene] > 0 ? trend.Fitted[gene] : variances[gene])));
    }
}
