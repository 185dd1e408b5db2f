using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Normalisation;

/// <summary>Settings of log-normalisation.</summary>
/// <param name="Base">The base of the logarithm, above 1: scran uses 2 and Seurat e.</param>
public sealed record LogNormalisationOptions(double Base = 2);

/// <summary>log(count / size factor + 1), which keeps a sparse matrix sparse.</summary>
public static class LogNormalisation
{
    /// <summary>A view of the normalised values. Subsetting genes before or after costs the same.</summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="sizeFactors">One finite positive factor per cell, used as given.</param>
    /// <param name="options">The base.</param>
    public static Matrix Apply(Matrix counts, ReadOnlySpan<double> sizeFactors, LogNormalisationOptions options)
    {
        if (!(options.Base > 1 && double.IsFinite(options.Base)))
            throw new ArgumentException($"The base must be finite and above 1, not {options.Base}.", nameof(options));
        if (sizeFactors.Length != counts.Columns)
            throw new ArgumentException(
                $"There are {sizeFactors.Length} size factors for {counts.Columns} cells.", nameof(sizeFactors));
        var factors = sizeFactors.ToArray();
        if (Array.FindIndex(factors, factor => !SizeFactors.IsUsable(factor)) is >= 0 and var cell)
            throw new ArgumentException(
                $"The size factor of cell {cell} is {factors[cell]}; it must be finite and positive. Leave out empty cells.",
                nameof(sizeFactors));

        var logBase = PortableMath.Log(options.Base);
        return new MappedView(counts, keepsZeros: true, axis =>
            axis == Axis.Columns ? new LogMap(factors, logBase).OfCell : new LogMap(factors, logBase).OfGene);
    }
}
