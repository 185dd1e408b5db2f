using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Genes;

/// <summary>Settings of Seurat's vst.</summary>
/// <param name="Span">The share of the genes in each window of the loess.</param>
/// <param name="Clip">The largest standardised count; by default the root of the number of cells.</param>
public sealed record VstOptions(double Span = 0.3, double? Clip = null);

/// <summary>
/// Seurat's "vst" ranking of genes: the variance of counts standardised by the variance expected at their mean. Fit it to the
/// moments, add up <see cref="ClippedExcess"/> over the chunks, and ask for <see cref="StandardisedVariances"/>.
/// </summary>
/// <param name="Means">Each gene's mean count.</param>
/// <param name="Variances">Its variance.</param>
/// <param name="Expected">The variance expected of it; 0 for a constant gene.</param>
/// <param name="Cells">The number of cells.</param>
/// <param name="Clip">The largest standardised count.</param>
public sealed record Vst(double[] Means, double[] Variances, double[] Expected, int Cells, double Clip)
{
    /// <summary>Fits log variance to log mean in one group of the moments of counts.</summary>
    public static Vst Fit(GeneMoments counts, int group, VstOptions options)
    {
        if (options is not { Span: > 0 and <= 1, Clip: null or > 0 })
            throw new ArgumentException("The span must be in (0, 1] and the clip positive.", nameof(options));
        double[] means = counts.MeansOf(group).ToArray(), variances = counts.VariancesOf(group),
            expected = new double[counts.Genes];
        var genes = Array.FindAll(Arrays.Sequence(counts.Genes), gene => variances[gene] > 0 && means[gene] > 0);

        // Equal means of whole counts may differ in their last bits, by the order in which they were summed.
        var smooth = Loess.Fit(
            Array.ConvertAll(genes, gene => Math.Round(PortableMath.Log(means[gene]), 11)),
            Array.ConvertAll(genes, gene => PortableMath.Log(variances[gene])), options.Span);
        foreach (var (gene, log) in genes.Zip(smooth)) expected[gene] = PortableMath.Exp(log);
        return new(means, variances, expected, counts.Cells[group], options.Clip ?? Math.Sqrt(counts.Cells[group]));
    }

    /// <summary>For each gene, the squares that the clip takes off some cells' standardised counts.</summary>
    public double[] ClippedExcess(Matrix counts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Rows, Means.Length);
        double[] ceilings =
            [.. Means.Zip(Expected, (mean, variance) => variance > 0 ? mean + Clip * Math.Sqrt(variance) : double.NaN)];
        var (excess, reader) = (new double[Means.Length], counts.Read(Axis.Columns, order: Arrays.Sequence(counts.Columns)));
        for (var cell = 0; cell < counts.Columns; cell++)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++)
            {
                var (gene, count) = (entries.Indices[i], entries.Values[i]);
                if (count > ceilings[gene])
                    excess[gene] += (count - Means[gene]) * (count - Means[gene]) / Expected[gene] - Clip * Clip;
            }
        }
        return excess;
    }

    /// <summary>The score of each gene, given the excess of every chunk in order; 0 for a constant gene.</summary>
    public double[] StandardisedVariances(IEnumerable<double[]> excess)
    {
        double[] scores = [.. Variances.Zip(Expected, (variance, expected) => expected > 0 ? variance / expected : 0)];
        foreach (var chunk in excess) DoubleVectors.AddScaled(scores, -1.0 / Math.Max(1, Cells - 1), chunk);
        return scores;
    }
}
