using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Normalisation.Scnorm;

/// <summary>SCnorm within one condition.</summary>
/// <param name="GroupOf">Each gene's curve; negative for a filtered gene, which has none.</param>
/// <param name="Curves">Of the groups.</param>
/// <param name="GeneFactors">Bring each gene to the scale of the other conditions.</param>
internal sealed record ScnormModel(int[] GroupOf, DepthCurve[] Curves, double[] GeneFactors)
{
    private const int Quartiles = 4, FewestSpikes = 6;

    /// <summary>A sparse view of one chunk's normalised counts, given each cell's log total and its condition's model.</summary>
    public static Matrix Apply(Matrix counts, double[] depths, ScnormModel[] models)
    {
        double[][] factors =
            [.. depths.Zip(models, (depth, model) => Array.ConvertAll(model.Curves, curve => PortableMath.Exp(curve.At(depth))))];
        return MappedView.Of(counts, keepsZeros: true, (gene, cell, count) =>
            count / (models[cell].GeneFactors[gene] * (models[cell].GroupOf[gene] is >= 0 and var group
                ? factors[cell][group]
                : 1)));
    }

    /// <summary>
    /// The gene factors of each condition: in each quartile of expression, the median ratio of its mean to that of all cells.
    /// Also the number of quartiles that have too few of the spike-ins, and use all their genes.
    /// </summary>
    /// <param name="normalised">The moments within each condition, before this scaling.</param>
    /// <param name="medians">Of each gene's non-zero counts in all cells.</param>
    /// <param name="withZeros">Whether means include the zeros.</param>
    /// <param name="spikes">The spike-ins, if only they are to be compared.</param>
    public static (double[][] Factors, int WithoutSpikes) AcrossConditions(
        GeneMoments normalised, double[] medians, bool withZeros, int[]? spikes)
    {
        var (all, withoutSpikes) = (normalised.Pool(new int[normalised.Groups], 1), 0);
        double Mean(GeneMoments moments, int group, int gene) =>
            moments.MeansOf(group)[gene] * (withZeros
                ? 1
                : (double)moments.Cells[group] / moments.Detected[group * moments.Genes + gene]);
        var factors = Array.ConvertAll(normalised.Cells, _ => Array.ConvertAll(medians, _ => 1.0));
        foreach (var genes in DepthSlopes.ByExpression(
            Arrays.Sequence(medians.Length).Where(gene => medians[gene] > 0), medians, Quartiles))
        {
            int[] compared = spikes is null ? genes : [.. genes.Intersect(spikes)];
            if (spikes is not null && compared.Length < FewestSpikes) (compared, withoutSpikes) = (genes, withoutSpikes + 1);
            for (var condition = 0; condition < factors.Length; condition++)
            {
                var factor = Median.InPlace(
                    [.. compared.Select(gene => Mean(normalised, condition, gene) / Mean(all, 0, gene)).Where(double.IsFinite)]);
                if (!SizeFactors.IsUsable(factor))
                    throw new UnsuitableDataException(
                        "A condition detects too few of the genes to be scaled to the others. "
                        + "Leave out --conditions or --use-zeros-to-scale.");
                foreach (var gene in genes) factors[condition][gene] = factor;
            }
        }
        return (factors, withoutSpikes);
    }
}
