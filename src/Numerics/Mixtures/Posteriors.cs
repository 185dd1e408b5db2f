using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Mixtures;

/// <summary>Posterior probabilities, kept as a row per component and a column per item.</summary>
internal static class Posteriors
{
    // Smaller terms vanish beside 1, and their products would become subnormal, which is slow.
    private const double Negligible = -40;

    public static Observations Certain(ReadOnlySpan<int> labels, int components)
    {
        var posteriors = Observations.Zeros(components, labels.Length);
        for (var item = 0; item < labels.Length; item++) posteriors.Row(labels[item])[item] = 1;
        return posteriors;
    }

    /// <summary>Turns log joint densities into posteriors, and returns the sum over items of the log of their total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Normalise(Observations logs)
    {
        var (values, items, likelihood) = (logs.Values, logs.Features, 0.0);
        for (var item = 0; item < items; item++)
        {
            double largest = double.NegativeInfinity, total = 0;
            for (var at = item; at < values.Length; at += items) largest = Math.Max(largest, values[at]);
            for (var at = item; at < values.Length; at += items)
            {
                var gap = values[at] - largest;
                total += values[at] = gap == 0 ? 1 : gap < Negligible ? 0 : PortableMath.Exp(gap);
            }
            likelihood += total == 1 ? largest : largest + PortableMath.Log(total);
            for (var at = item; at < values.Length; at += items) values[at] /= total;
        }
        return likelihood;
    }
}
