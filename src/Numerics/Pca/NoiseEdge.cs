namespace ScClust.Numerics.Pca;

/// <summary>The variance of the first component that independent genes would give, which shuffling each gene estimates.</summary>
internal static class NoiseEdge
{
    /// <summary>
    /// The upper edge of the Marchenko-Pastur law for genes of unequal variance (Silverstein and Choi 1995): the minimum of
    /// 1/x + Σ v / (1 - v x) / (cells - 1) for x between 0 and 1 / max v.
    /// Equal variances give v (1 + √(genes / (cells - 1)))².
    /// </summary>
    public static double Variance(double[] geneVariances, long cells)
    {
        var largest = geneVariances.Max();
        if (largest <= 0) return 0;

        // The function is convex, so bisect on the sign of its slope.
        double low = 0, high = 1 / largest, edge = 0;
        for (var halving = 0; halving < 40; halving++)
        {
            double x = (low + high) / 2, sum = 0, slope = 0;
            foreach (var variance in geneVariances)
            {
                var term = variance / (1 - variance * x);
                sum += term;
                slope += term * term;
            }
            edge = 1 / x + sum / (cells - 1);
            (low, high) = slope * x * x < cells - 1 ? (x, high) : (low, x);
        }
        return edge;
    }

    /// <summary>The factor on the edge along a component, if its genes' variance above the ceiling is noise too.</summary>
    public static double Excess(double[] loadings, double[] geneVariances, double ceiling) =>
        1 + loadings.Zip(geneVariances, (loading, variance) => loading * loading * Math.Max(0, variance / ceiling - 1)).Sum();
}
