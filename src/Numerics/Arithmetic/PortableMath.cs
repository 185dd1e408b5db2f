namespace ScClust.Numerics.Arithmetic;

/// <summary>
/// Logarithms and exponentials built from IEEE 754 basic operations, accurate to a few units in the last place.
/// <see cref="Math"/> calls the C library, whose last bits differ between systems, and one bit can move a cell.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;

    // ln 2 in two parts; the first has trailing zero bits, so its multiples are exact.
    private const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;

    public static double Log(double x)
    {
        if (!(x > 0)) return x == 0 ? double.NegativeInfinity : double.NaN;
        if (double.IsPositiveInfinity(x)) return x;
        if (double.IsSubnormal(x)) return Log(x * (1L << 54)) - 54 * Ln2;

        // x = m 2^e with m in [sqrt(1/2), sqrt(2)), and ln m = 2 atanh(s).
        var bits = BitConverter.DoubleToInt64Bits(x);
        var exponent = (bits - SqrtHalfBits) >> 52;
        var m = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        double s = (m - 1) / (m + 1), z = s * s, w = z * z;
        var even = 1.0 / 3 + w * (1.0 / 7 + w * (1.0 / 11 + w * (1.0 / 15 + w * (1.0 / 19))));
        var odd = 1.0 / 5 + w * (1.0 / 9 + w * (1.0 / 13 + w * (1.0 / 17 + w * (1.0 / 21))));
        return exponent * Ln2High + (2 * s + (2 * s * (z * even + w * odd) + exponent * Ln2Low));
    }

    /// <summary>ln(1 + x), also accurate near 0.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Log(sum) * (x / (sum - 1));
    }

    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < 750)) return x < 0 ? 0 : x * double.PositiveInfinity;

        var twos = Math.Round(x / Ln2);
        var r = x - twos * Ln2High - twos * Ln2Low;
        var tail = 1.0 / 40320
            + r * (1.0 / 362880 + r * (1.0 / 3628800 + r * (1.0 / 39916800 + r * (1.0 / 479001600 + r * (1.0 / 6227020800)))));
        var series = 1.0 / 2 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040 + r * tail)))));
        return Math.ScaleB(1 + (r + r * r * series), (int)twos);
    }

    /// <summary>The angle whose cosine is given, from -1 to 1.</summary>
    public static double Acos(double cosine)
    {
        // The tangent of a quarter of the angle, then of a sixteenth, where the series is short.
        var tangent = Math.Sqrt((1 - cosine) / 2) / (1 + Math.Sqrt((1 + cosine) / 2));
        for (var halving = 0; halving < 2; halving++) tangent /= 1 + Math.Sqrt(1 + tangent * tangent);
        double series = 0;
        for (var power = 23; power > 0; power -= 2) series = 1.0 / power - tangent * tangent * series;
        return 16 * tangent * series;
    }

    /// <summary>A power of a non-negative base.</summary>
    public static double Pow(double x, double power) => power == 0 ? 1 : Exp(power * Log(x));
}
