namespace ScClust.Numerics.Arithmetic;

/// <summary>ln Γ and its derivatives for positive arguments, with the same bits on every machine.</summary>
internal static class Polygamma
{
    // From here on the asymptotic series are good to the last places.
    private const double Large = 12;

    public static double LogGamma(double x)
    {
        double product = 1;
        for (; x < Large; x++) product *= x;
        var z = 1 / (x * x);
        return (x - 0.5) * PortableMath.Log(x) - x + PortableMath.Log(Math.Sqrt(Math.Tau) / product)
            + (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z / 1188)))) / x;
    }

    public static double Digamma(double x)
    {
        double sum = 0;
        for (; x < Large; x++) sum -= 1 / x;
        var z = 1 / (x * x);
        return sum + PortableMath.Log(x) - 0.5 / x
            - z * (1.0 / 12 - z * (1.0 / 120 - z * (1.0 / 252 - z * (1.0 / 240 - z * (1.0 / 132 - z * (691.0 / 32760))))));
    }

    public static double Trigamma(double x)
    {
        double sum = 0;
        for (; x < Large; x++) sum += 1 / (x * x);
        var z = 1 / (x * x);
        return sum + 0.5 * z
            + (1 + z * (1.0 / 6 - z * (1.0 / 30 - z * (1.0 / 42 - z * (1.0 / 30 - z * (5.0 / 66 - z * (691.0 / 2730))))))) / x;
    }
}
