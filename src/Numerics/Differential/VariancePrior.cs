using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Differential;

/// <summary>Smyth's scaled inverse chi-square prior of the genes' variances, fitted by the moments of their logarithms.</summary>
/// <param name="Degrees">Infinite if the variances differ no more than chance explains.</param>
/// <param name="Variance">The prior's scale.</param>
internal sealed record VariancePrior(double Degrees, double Variance)
{
    public static VariancePrior Fit(double[] variances, double degrees)
    {
        var floored = Floored(variances);
        var logs = Array.ConvertAll(floored, variance => PortableMath.Log(variance) - LogBias(degrees));
        var mean = logs.Sum(log => log) / logs.Length;
        var prior = DegreesFor(logs.Sum(log => (log - mean) * (log - mean)) / (logs.Length - 1) - Trigamma(degrees / 2));
        return new(
            prior, double.IsFinite(prior) ? PortableMath.Exp(mean + LogBias(prior)) : floored.Sum(own => own) / logs.Length);
    }

    /// <summary>Raises zeros, which have no logarithm.</summary>
    public static double[] Floored(double[] variances)
    {
        var floor = 1e-5 * (Median.InPlace([.. variances]) is > 0 and var median ? median : 1);
        return Array.ConvertAll(variances, variance => Math.Max(variance, floor));
    }

    /// <summary>
    /// The mean of the logarithm of an estimate with so many degrees of freedom, less that of the true variance.
    /// </summary>
    public static double LogBias(double degrees) => SpecialFunctions.DiGamma(degrees / 2) - PortableMath.Log(degrees / 2);

    /// <summary>The degrees of freedom at which the logarithm of a variance has this variance itself.</summary>
    public static double DegreesFor(double excess)
    {
        if (!(excess > 0)) return double.PositiveInfinity;
        // 1 / x < trigamma(x) < 1 / x + 1 / x², and it falls throughout.
        double low = 1 / excess, high = low + 1 / Math.Sqrt(excess);
        for (var step = 0; step < 64; step++)
        {
            if (Trigamma((low + high) / 2) > excess) low = (low + high) / 2;
            else high = (low + high) / 2;
        }
        return low + high;
    }

    /// <summary>By recurrence up to where the asymptotic series is exact to rounding.</summary>
    public static double Trigamma(double x)
    {
        double sum = 0;
        for (; x < 20; x++) sum += 1 / (x * x);
        var z = 1 / (x * x);
        return sum + z / 2 + (1 + z * (1.0 / 6 - z * (1.0 / 30 - z * (1.0 / 42 - z * (1.0 / 30 - z * 5 / 66))))) / x;
    }

    public double Posterior(double variance, double degrees) =>
        double.IsFinite(Degrees) ? (Degrees * Variance + degrees * variance) / (Degrees + degrees) : Variance;
}
