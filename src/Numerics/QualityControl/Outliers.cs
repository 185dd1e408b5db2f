using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.QualityControl;

/// <summary>A robust centre and spread.</summary>
/// <param name="Median">The median; NaN if there are no values.</param>
/// <param name="Mad">The median absolute deviation, scaled to match the standard deviation of normal data.</param>
public sealed record MedianMad(double Median, double Mad);

/// <summary>How far from the median a value may lie.</summary>
/// <param name="Mads">The distance in MADs.</param>
/// <param name="Log">Whether distance is measured between natural logarithms.</param>
/// <param name="MinimumDistance">A floor on the distance, on the same scale.</param>
public sealed record OutlierOptions(double Mads = 3, bool Log = false, double MinimumDistance = 0);

/// <summary>A value is an outlier only if it is strictly outside these limits, so a NaN value or limit flags nothing.</summary>
/// <param name="Lower">The lowest ordinary value.</param>
/// <param name="Upper">The highest ordinary value.</param>
public sealed record OutlierLimits(double Lower, double Upper);

/// <summary>Outliers by median and MAD, as in scran. NaN values are left out.</summary>
public static class Outliers
{
    private const double NormalConsistency = 1.4826;

    /// <summary>The median and MAD of the values or of their natural logarithms. An infinite median has a MAD of 0.</summary>
    public static MedianMad Describe(ReadOnlySpan<double> values, bool log = false)
    {
        var kept = WithoutNaN(values);
        if (log)
        {
            if (kept.Any(value => value < 0)) throw new ArgumentException("A negative value has no logarithm.", nameof(values));
            foreach (ref var value in kept.AsSpan()) value = PortableMath.Log(value);
        }
        var median = Median.InPlace(kept);
        if (!double.IsFinite(median)) return new(median, double.IsNaN(median) ? double.NaN : 0);
        foreach (ref var value in kept.AsSpan()) value = Math.Abs(value - median);
        return new(median, NormalConsistency * Median.InPlace(kept));
    }

    /// <summary>
    /// The limits, on the scale of the values. If more than half of the values are equal the MAD is 0, and unless there is a
    /// minimum distance every other value is an outlier.
    /// </summary>
    public static OutlierLimits Limits(ReadOnlySpan<double> values, OutlierOptions options)
    {
        if (!(options.Mads >= 0 && options.MinimumDistance >= 0))
            throw new ArgumentException("The number of MADs and the minimum distance must be 0 or more.", nameof(options));
        var (median, mad) = Describe(values, options.Log);
        var distance = Math.Max(options.MinimumDistance, options.Mads * mad);
        if (!options.Log) return new(median - distance, median + distance);
        if (distance != 0 || mad != 0 || !double.IsFinite(median))
            return new(PortableMath.Exp(median - distance), PortableMath.Exp(median + distance));

        // exp(log(x)) may miss x by one bit, which would make outliers of the majority that equals x.
        var shared = Median.InPlace(WithoutNaN(values));
        return new(shared, shared);
    }

    private static double[] WithoutNaN(ReadOnlySpan<double> values) =>
        Array.FindAll(values.ToArray(), value => !double.IsNaN(value));
}
