namespace ScClust.Numerics.Genes;

/// <summary>Chooses the genes that carry a data set's structure.</summary>
public static class VariableGenes
{
    // Seurat's customary floor of 0.0125, in base 2. Below it a gene's variance comes from a handful of cells.
    private const double MinimumMean = 0.018;

    /// <summary>The genes whose variance most exceeds the trend, best first. None if there is no trend.</summary>
    public static int[] AboveTrend(VarianceModel model, int count) => Best(
        model.Residuals, count, gene => model.Means[gene] > MinimumMean && model.Variances[gene] > 0);

    /// <summary>The genes with the highest positive scores, such as variances, best first.</summary>
    public static int[] Highest(double[] scores, int count) => Best(scores, count, gene => scores[gene] > 0);

    /// <summary>
    /// Seurat's choice for several samples: genes that more of the lists hold come first, then those with the lower median place.
    /// </summary>
    /// <param name="lists">Each sample's genes, best first.</param>
    /// <param name="count">The most genes to choose.</param>
    public static int[] Shared(IEnumerable<int[]> lists, int count) =>
    [
        .. lists.SelectMany(list => list.Index()).GroupBy(entry => entry.Item, entry => (double)entry.Index)
            .OrderByDescending(places => places.Count()).ThenBy(places => Arithmetic.Median.InPlace([.. places]))
            .ThenBy(places => places.Key).Take(count).Select(places => places.Key),
    ];

    private static int[] Best(double[] scores, int count, Predicate<int> eligible)
    {
        var genes = Array.FindAll(Arrays.Sequence(scores.Length), gene => !double.IsNaN(scores[gene]) && eligible(gene));
        return Arrays.Gather<int>(genes, TopGenes.Rank(Arrays.Gather<double>(scores, genes), count));
    }
}
