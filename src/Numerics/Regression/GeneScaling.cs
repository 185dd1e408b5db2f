using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Regression;

/// <summary>How genes are standardised; the defaults are Seurat's.</summary>
/// <param name="Scale">Whether to divide each gene by its standard deviation.</param>
/// <param name="Cap">Standardised values above this become this. Infinity means no cap.</param>
/// <param name="Centre">Whether to take the design's effects off. If not, the deviation is the root mean square.</param>
public sealed record ScalingOptions(bool Scale = true, double Cap = 10, bool Centre = true);

/// <summary>Standardises a value as min(cap, (value - what the effects predict) × factor).</summary>
/// <param name="Effects">Of each term of the design on each gene.</param>
/// <param name="Factors">One for each gene; 0 for a gene that does not vary.</param>
/// <param name="Cap">The largest result.</param>
public sealed record GeneScaling(double[] Effects, double[] Factors, double Cap)
{
    /// <summary>Regresses each gene on the design, and scales what is left.</summary>
    public static GeneScaling Fit(DesignTotals totals, ScalingOptions options)
    {
        var effects = options.Centre ? totals.Effects() : new double[totals.Sums.Length];
        return Of(effects, Array.ConvertAll(totals.ResidualVariances(effects), Math.Sqrt), options);
    }

    /// <summary>From known effects, such as the genes' means, and deviations.</summary>
    public static GeneScaling Of(double[] effects, double[] deviations, ScalingOptions options)
    {
        if (deviations is [] || effects.Length % deviations.Length != 0 || !effects.Concat(deviations).All(double.IsFinite))
            throw new ArgumentException("Each gene needs finite effects and a finite deviation.", nameof(effects));
        if (!(options.Cap > 0)) throw new ArgumentException($"The cap must be positive, not {options.Cap}.", nameof(options));
        return new(
            options.Centre ? effects : new double[effects.Length],
            Array.ConvertAll(deviations, deviation => deviation <= 0 ? 0 : options.Scale ? 1 / deviation : 1), options.Cap);
    }

    /// <summary>
    /// A dense view of one chunk's standardised values. PCA keeps them sparse, as <see cref="Pca.ScaledCells"/>.
    /// </summary>
    public Matrix Apply(Matrix values, Design design)
    {
        Check(values, design);
        return MappedView.Of(values, keepsZeros: false, (gene, cell, rest) =>
        {
            for (var place = 0; place <= design.Covariates; place++)
            {
                var (term, value) = design.TermOf(cell, place);
                rest -= value * Effects[term * Factors.Length + gene];
            }
            return Math.Min(Cap, rest * Factors[gene]);
        });
    }

    internal void Check(Matrix values, Design design)
    {
        if (values.Rows != Factors.Length || values.Columns != design.Cells || Effects.Length != design.Terms * Factors.Length)
            throw new ArgumentException(
                "The values, the design and the scaling must agree in genes, cells and terms.", nameof(values));
    }
}
