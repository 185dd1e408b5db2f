using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Rsec;

internal enum ReduceMethod
{
    None,

    /// <summary>Of all genes that vary, each centred and scaled.</summary>
    Pca,

    /// <summary>The components of the main job.</summary>
    Components,

    Var,
    Abscv,

    /// <summary>The former name of abscv.</summary>
    Cv,

    Mad,
    Mean,
    Median,
    Iqr,
}

/// <summary>clusterExperiment's reductions of the genes.</summary>
/// <param name="Method">The reduction.</param>
/// <param name="Dims">How many to keep. Below 1 it is a share of the variance under PCA, and a quantile under a filter.</param>
internal sealed record Reduction(ReduceMethod Method, double? Dims = null)
{
    private const double MadToDeviation = 1.4826;
    private const int UsualComponents = 50, UsualGenes = 1000;

    public bool IsFilter => Method >= ReduceMethod.Var;

    /// <summary>With the default filled in, and no more asked for than there is.</summary>
    public Reduction For(int genes, int cells) =>
        Method == ReduceMethod.Pca ? new(Method, Math.Min(Dims ?? UsualComponents, Math.Min(genes, cells - 1)))
        : !IsFilter ? new(Method)
        : (Dims ?? UsualGenes) >= genes ? new(ReduceMethod.None)
        : new(Method == ReduceMethod.Cv ? ReduceMethod.Abscv : Method, Dims ?? UsualGenes);

    /// <summary>The filter's statistic of every gene.</summary>
    public double[] Scores(GeneRows genes)
    {
        var (scores, values) = (new double[genes.Genes], new double[genes.Cells]);
        genes.ForEach((gene, entries) =>
        {
            // Where most cells have a zero, so do the median and the deviations from it.
            if (Method is ReduceMethod.Mad or ReduceMethod.Median && 2 * entries.Count < values.Length) return;
            entries.Values.CopyTo(values);
            values.AsSpan(entries.Count).Clear();
            scores[gene] = Score(values);
        });
        return scores;
    }

    /// <summary>The genes that pass the filter, ascending.</summary>
    public int[] Keep(double[] scores)
    {
        if (Dims >= 1) return TopGenes.Choose(scores, (int)Dims.Value);
        double[] known = [.. scores.Where(score => !double.IsNaN(score)).Order()];
        var limit = Quantiles.OfSorted(known, Dims!.Value);
        return [.. Enumerable.Range(0, scores.Length).Where(gene => scores[gene] > limit)];
    }

    /// <summary>The scores of standardised cells on the components that were asked for.</summary>
    public Points Components(ScaledCells[] pieces)
    {
        PcaModel Fit(int count) => PrincipalComponents.Fit(pieces, new(count, count, Tolerance: 1e-4));
        if (Dims >= 1) return PrincipalComponents.Project(pieces, Fit((int)Dims.Value));
        for (var count = UsualComponents; ; count *= 2)
        {
            var (model, enough, sum) = (Fit(count), 0, 0.0);
            while (enough < model.Components && sum <= Dims * model.TotalVariance) sum += model.Variances[enough++];
            if (enough == count && sum <= Dims * model.TotalVariance) continue;
            var first =
                model with { Rotation = model.Rotation[..(enough * model.Centre.Length)], Variances = model.Variances[..enough] };
            return PrincipalComponents.Project(pieces, first);
        }
    }

    private double Score(double[] values)
    {
        switch (Method)
        {
            case ReduceMethod.Median:
                return Median.InPlace(values);
            case ReduceMethod.Mad:
                var median = Median.InPlace(values);
                foreach (ref var value in values.AsSpan()) value = Math.Abs(value - median);
                return MadToDeviation * Median.InPlace(values);
            case ReduceMethod.Iqr:
                Array.Sort(values);
                return Quantiles.OfSorted(values, 0.75) - Quantiles.OfSorted(values, 0.25);
            default:
                double mean = Rows.Centre(values), variance = DoubleVectors.Dot(values, values) / (values.Length - 1);
                return Method == ReduceMethod.Mean
                    ? mean
                    : Method == ReduceMethod.Var ? variance : Math.Sqrt(variance) / Math.Abs(mean);
        }
    }
}
