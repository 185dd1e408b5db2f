using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Normalisation.Sct;

/// <summary>What sctransform expects of each gene at each depth. A gene without a fit becomes zero.</summary>
/// <param name="Genes">The smoothed fits.</param>
/// <param name="MedianDepth">The median of log10 of the cells' totals.</param>
public sealed record SctModel(SctFits Genes, double MedianDepth)
{
    internal const double Ln10 = 2.302585092994046;

    /// <summary>A dense view of the Pearson residuals of one chunk.</summary>
    /// <param name="counts">All genes by some cells.</param>
    /// <param name="totals">Those cells' totals, above 0.</param>
    /// <param name="clip">No residual is further from 0. Seurat takes the root of a thirtieth of the number of cells.</param>
    public Matrix Residuals(Matrix counts, double[] totals, double clip) =>
        View(counts, totals, keepsZeros: false, (gene, depth, count) => Math.Clamp(Residual(gene, depth, count), -clip, clip));

    /// <summary>A sparse view of the counts that one chunk's cells would have at the median depth.</summary>
    public Matrix CorrectedCounts(Matrix counts, double[] totals)
    {
        var means = Array.ConvertAll(Arrays.Sequence(Genes.Thetas.Length), gene => Mean(gene, MedianDepth));
        double[] deviations = [.. means.Select(Deviation)];

        // A zero has a negative residual, so it can round to a count only where a half or more is expected.
        return View(
            new PaddedView(counts, Array.ConvertAll(means, mean => mean > 0.5)), totals, keepsZeros: true,
            (gene, depth, count) => Math.Max(0, Math.Round(means[gene] + Residual(gene, depth, count) * deviations[gene])));
    }

    internal static double Depth(double total) => PortableMath.Log(total) / Ln10;

    internal bool Has(int gene) => !double.IsNaN(Genes.Intercepts[gene]);

    internal double Mean(int gene, double depth) => PortableMath.Exp(Genes.Intercepts[gene] + Genes.Slopes[gene] * depth);

    internal double Deviation(double mean, int gene) => Math.Sqrt(mean + mean * mean / Genes.Thetas[gene]);

    private double Residual(int gene, double depth, double count) =>
        Mean(gene, depth) is var mean ? (count - mean) / Deviation(mean, gene) : 0;

    private MappedView View(Matrix counts, double[] totals, bool keepsZeros, Func<int, double, double, double> value)
    {
        if ((counts.Rows, counts.Columns) != (Genes.Thetas.Length, totals.Length) || !totals.All(SizeFactors.IsUsable))
            throw new ArgumentException("The counts need the model's genes, and each cell a positive total.", nameof(totals));
        var depths = Array.ConvertAll(totals, Depth);
        return MappedView.Of(counts, keepsZeros, (gene, cell, count) => Has(gene) ? value(gene, depths[cell], count) : 0);
    }
}
