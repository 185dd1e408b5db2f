using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Normalisation;

/// <summary>Settings of log-normalisation.</summary>
/// <param name="Base">The base of the logarithm, above 1: scran uses 2 and Seurat e.</param>
/// <param name="PseudoCount">What is added to each scaled count. A larger one shrinks differences between low counts.</param>
/// <param name="KeepZeros">Whether to take the pseudo-count's logarithm off again, so that zeros stay zero.</param>
public sealed record LogNormalisationOptions(double Base = 2, double PseudoCount = 1, bool KeepZeros = true);

/// <summary>Counts divided by size factors, with or without the logarithm.</summary>
public static class LogNormalisation
{
    /// <summary>A view of log(count / factor + 1), sparse if the counts are. Subsetting genes first costs the same.</summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="sizeFactors">One finite positive factor per cell, used as given.</param>
    /// <param name="options">The base and the pseudo-count.</param>
    public static Matrix Apply(Matrix counts, ReadOnlySpan<double> sizeFactors, LogNormalisationOptions options)
    {
        if (!(options.Base > 1 && double.IsFinite(options.Base) && SizeFactors.IsUsable(options.PseudoCount)))
            throw new ArgumentException("The base must be finite and above 1, and the pseudo-count positive.", nameof(options));
        var factors = Array.ConvertAll(Checked(counts, sizeFactors), factor => factor * options.PseudoCount);
        var logBase = PortableMath.Log(options.Base);
        var logs = new MappedView(counts, keepsZeros: true, axis =>
            axis == Axis.Columns ? new LogMap(factors, logBase).OfCell : new LogMap(factors, logBase).OfGene);
        return options.KeepZeros
            ? logs
            : logs.Combine(PortableMath.Log(options.PseudoCount) / logBase, (log, shift) => log + shift);
    }

    /// <summary>A view of count / factor: Seurat's relative counts.</summary>
    public static Matrix WithoutLog(Matrix counts, ReadOnlySpan<double> sizeFactors) =>
        counts.Combine(Axis.Columns, Checked(counts, sizeFactors), (count, factor) => count / factor);

    private static double[] Checked(Matrix counts, ReadOnlySpan<double> sizeFactors)
    {
        if (sizeFactors.Length != counts.Columns)
            throw new ArgumentException(
                $"There are {sizeFactors.Length} size factors for {counts.Columns} cells.", nameof(sizeFactors));
        var factors = sizeFactors.ToArray();
        if (Array.FindIndex(factors, factor => !SizeFactors.IsUsable(factor)) is >= 0 and var cell)
            throw new ArgumentException(
                $"The size factor of cell {cell} is {factors[cell]}; it must be finite and positive. Leave out empty cells.",
                nameof(sizeFactors));
        return factors;
    }
}
