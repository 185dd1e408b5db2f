using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Maps;

/// <summary>How alike two points at distance d on the map are taken to be: 1 / (1 + A d^(2B)).</summary>
/// <param name="A">The scale.</param>
/// <param name="B">Half the exponent.</param>
public sealed record UmapCurve(double A, double B)
{
    private const int Samples = 300, Steps = 40;

    /// <summary>
    /// The least-squares fit, from 0 to three spreads, to 1 up to the minimum distance and exponential decay beyond.
    /// </summary>
    public static UmapCurve Fit(double minimumDistance, double spread)
    {
        if (!(spread > 0 && double.IsFinite(spread) && minimumDistance >= 0 && minimumDistance <= spread))
            throw new ArgumentException(
                $"The spread ({spread}) must be positive, and the minimum distance ({minimumDistance}) between 0 and it.");

        // In units of the spread and with ln A as the unknown, Gauss-Newton steps converge from one start for every input.
        double logA = 0, b = 1;
        for (var step = 0; step < Steps; step++)
        {
            double aa = 0, ab = 0, bb = 0, towardsA = 0, towardsB = 0;
            for (var sample = 1; sample < Samples; sample++)
            {
                double distance = 3.0 * sample / (Samples - 1), logSquare = 2 * PortableMath.Log(distance);
                var fitted = 1 / (1 + PortableMath.Exp(logA + b * logSquare));
                var miss = PortableMath.Exp(Math.Min(0, minimumDistance / spread - distance)) - fitted;
                double byA = fitted * (fitted - 1), byB = byA * logSquare;
                (aa, ab, bb) = (aa + byA * byA, ab + byA * byB, bb + byB * byB);
                (towardsA, towardsB) = (towardsA + byA * miss, towardsB + byB * miss);
            }
            logA += (bb * towardsA - ab * towardsB) / (aa * bb - ab * ab);
            b += (aa * towardsB - ab * towardsA) / (aa * bb - ab * ab);
        }
        return new(PortableMath.Exp(logA) / PortableMath.Pow(spread, 2 * b), b);
    }

    internal double Likeness(double squaredDistance) => 1 / (1 + A * PortableMath.Pow(squaredDistance, B));

    /// <summary>The gradient of ln likeness, as a multiple of the offset between the points.</summary>
    internal double Attraction(double squaredDistance) => -2 * B * (1 - Likeness(squaredDistance)) / squaredDistance;

    /// <summary>The gradient of ln (1 - likeness), likewise, with the paper's guard against division by zero.</summary>
    internal double Repulsion(double squaredDistance) => 2 * B * Likeness(squaredDistance) / (0.001 + squaredDistance);
}
