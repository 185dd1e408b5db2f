using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Normalisation.Scnorm;

/// <summary>One group's log size factor as a polynomial in log depth.</summary>
/// <param name="Tau">The quantile that it follows.</param>
/// <param name="Coefficients">Of the Chebyshev polynomials between the depths below.</param>
/// <param name="Lowest">The lowest depth that was fitted; the curve is level below it.</param>
/// <param name="Highest">Likewise.</param>
internal sealed record DepthCurve(double Tau, double[] Coefficients, double Lowest, double Highest)
{
    public const double Rejected = -50;
    private const int Degrees = 6, Taus = 19;

    /// <summary>
    /// The candidate whose own slope is nearest to the target; null if each predicts a count of 1 or less for some cell.
    /// </summary>
    /// <param name="counts">The group's typical genes by the cells of one condition.</param>
    /// <param name="depths">The log totals of those cells.</param>
    /// <param name="target">The group's slope.</param>
    /// <param name="options">The quantile of slopes, and dithering.</param>
    /// <param name="random">For dithering.</param>
    /// <param name="slopes">Of every candidate, by degree and then by quantile.</param>
    public static DepthCurve? Choose(
        Matrix counts, double[] depths, double target, ScnormOptions options, SeededRandom random, out double[] slopes)
    {
        var reader = counts.Read(Axis.Rows);
        var logs = Enumerable.Range(0, counts.Rows).SelectMany(gene => DepthSlopes.Logs(reader.Sparse(gene))).ToList();
        var (points, flat) = (QuantilePoints.Of(logs), new DepthCurve(0, [], depths.Min(), depths.Max()));
        DepthCurve Fit(int candidate, QuantilePoints own)
        {
            var (tau, terms) = ((candidate % Taus + 1) * 0.05, candidate / Taus + 2);
            return flat with
            {
                Tau = tau,
                Coefficients =
                QuantileRegression.Fit(new(terms, [.. depths.SelectMany(depth => flat.Basis(depth, terms))]), own, tau)
            };
        }
        QuantilePoints Dithered() =>
            new([.. logs.Select(point => point.Cell)], [.. logs.Select(point => point.Log + options.Noise(random))],
                [.. logs.Select(_ => 1.0)]);

        // The solver stops just short of a vertex, so a prediction of 0 comes out as a trace more.
        slopes = [.. Enumerable.Range(0, Degrees * Taus).Select(candidate =>
            Array.ConvertAll(depths, Fit(candidate, options.Dither ? Dithered() : points).At) is var fitted
                && fitted.All(log => log > 1e-7)
                ? QuantileRegression.Line(depths, fitted, options.Tau).Slope
                : Rejected)];
        var best = Rows.Least(Array.ConvertAll(slopes, slope => Math.Round(Math.Abs(slope - target), 8)));
        if (slopes[best] == Rejected) return null;
        var curve = Fit(best, points);
        curve.Coefficients[0] -= Quantiles.OfSorted([.. logs.Select(point => point.Log).Order()], curve.Tau);
        return curve;
    }

    public double At(double depth) => DoubleVectors.Dot(Coefficients, Basis(depth, Coefficients.Length));

    private double[] Basis(double depth, int terms)
    {
        var (x, basis) = (Highest > Lowest ? 2 * (Math.Clamp(depth, Lowest, Highest) - Lowest) / (Highest - Lowest) - 1 : 0,
            new double[terms]);
        for (var term = 0; term < terms; term++)
            basis[term] = term == 0 ? 1 : term == 1 ? x : 2 * x * basis[term - 1] - basis[term - 2];
        return basis;
    }
}
