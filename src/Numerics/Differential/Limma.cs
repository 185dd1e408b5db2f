using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Differential;

/// <summary>A linear model with one mean per group, for every gene, and its moderated t tests (Smyth 2004).</summary>
/// <param name="Means">A row per gene and a column per group.</param>
/// <param name="Weights">The same for the summed weights of the cells.</param>
/// <param name="Variances">Each gene's residual variance.</param>
/// <param name="Degrees">The residual degrees of freedom.</param>
internal sealed record Limma(Observations Means, Observations Weights, double[] Variances, int Degrees)
{
    /// <summary>Fits values that are on a log scale already.</summary>
    public static Limma Fit(GeneRows values, Partition groups)
    {
        var (fit, dense, ones) = (Empty(values, groups), new double[values.Cells], Array.ConvertAll(groups.Labels, _ => 1.0));
        values.ForEach((gene, entries) =>
        {
            Array.Clear(dense);
            for (var i = 0; i < entries.Count; i++) dense[entries.Indices[i]] = entries.Values[i];
            fit.Set(gene, dense, ones, groups.Labels);
        });
        return fit;
    }

    public static Limma Empty(GeneRows values, Partition groups) => new(
        Observations.Zeros(values.Genes, groups.Clusters), Observations.Zeros(values.Genes, groups.Clusters),
        new double[values.Genes], values.Cells - groups.Clusters);

    /// <summary>Fits one gene by weighted least squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int gene, double[] values, double[] weights, int[] groups)
    {
        Span<double> means = Means.Row(gene), totals = Weights.Row(gene);
        for (var cell = 0; cell < values.Length; cell++)
        {
            means[groups[cell]] += weights[cell] * values[cell];
            totals[groups[cell]] += weights[cell];
        }
        for (var group = 0; group < means.Length; group++) means[group] /= totals[group];
        double squares = 0;
        for (var cell = 0; cell < values.Length; cell++)
        {
            var residual = values[cell] - means[groups[cell]];
            squares += weights[cell] * residual * residual;
        }
        Variances[gene] = squares / Degrees;
    }

    public ContrastTest[] Test(IEnumerable<Contrast> contrasts)
    {
        var (prior, genes) = (VariancePrior.Fit(Variances, Degrees), Variances.Length);
        var degrees = Math.Min(Degrees + prior.Degrees, (double)genes * Degrees);
        return [.. contrasts.Select(contrast => contrast.Terms()).Select(terms =>
        {
            var test = new ContrastTest(new double[genes], new double[genes], new double[genes]);
            for (var gene = 0; gene < genes; gene++)
            {
                double change = 0, spread = 0;
                foreach (var (group, weight) in terms)
                    (change, spread) = (change + weight * Means[gene][group], spread + weight * weight / Weights[gene][group]);
                var t = change / Math.Sqrt(prior.Posterior(Variances[gene], Degrees) * spread);
                (test.LogFoldChanges[gene], test.T[gene]) = (change, t);
                test.P[gene] = SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + t * t));
            }
            return test;
        })];
    }
}
