using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Normalisation;

/// <summary>Reads a factor that is not positive off the other cells' curve, genes detected = A f / (1 + B f).</summary>
internal static class FactorRepair
{
    private const int FewestCells = 3, Fits = 4, Narrowings = 60;

    // ln B is sought this far either side of the value that puts the typical cell at half saturation.
    private const double Reach = 15;

    /// <summary>Replaces such factors, and returns their number.</summary>
    public static int Apply(double[] factors, int[] detected)
    {
        var bad = Array.FindAll(Arrays.Sequence(factors.Length), cell => !(factors[cell] > 0));
        if (bad is []) return 0;
        var good = Array.FindAll(Arrays.Sequence(factors.Length), cell => factors[cell] > 0 && detected[cell] > 0);
        if (good.Length < FewestCells)
            throw new UnsuitableDataException(
                $"Only {good.Length} cells of a cluster have a positive pooled size factor. Filter the shallow cells, or raise "
                + "--pool-min-mean.");

        var known = Arrays.Gather<double>(factors, good);
        var (curve, least, most) =
            (Fit(known, [.. good.Select(cell => PortableMath.Log(detected[cell]))]), known.Min(), known.Max());
        foreach (var cell in bad)
        {
            var factor = curve is var (a, b) ? detected[cell] / (a - b * detected[cell]) : 0;
            factors[cell] = factor == 0 ? least : SizeFactors.IsUsable(factor) ? factor : most;
        }
        return bad.Length;
    }

    /// <summary>Null if the curve is flat, and so says nothing of a factor.</summary>
    private static (double A, double B)? Fit(double[] factors, double[] logDetected)
    {
        double[] weights = [.. factors.Select(_ => 1.0)], misses = new double[factors.Length];
        double middle = -PortableMath.Log(Median.InPlace([.. factors])), logA = 0, logB = 0;
        for (var fit = 0; fit < Fits; fit++)
        {
            var (low, high) = (middle - Reach, middle + Reach);
            for (var narrowing = 0; narrowing < Narrowings; narrowing++)
            {
                double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
                (low, high) = Misfit(left) <= Misfit(right) ? (low, right) : (left, high);
            }
            Misfit(logB = low);
            var limit = 3 * Median.InPlace(Array.ConvertAll(misses, Math.Abs));
            if (limit == 0) break;
            weights = Array.ConvertAll(misses, miss => Cube(1 - Cube(Math.Min(1, Math.Abs(miss) / limit))));
        }
        return logB < middle + Reach - 1 ? (PortableMath.Exp(logA), PortableMath.Exp(logB)) : null;

        // For a given B, the best ln A is a weighted mean.
        double Misfit(double trial)
        {
            var b = PortableMath.Exp(trial);
            for (var i = 0; i < misses.Length; i++) misses[i] = logDetected[i] + PortableMath.Log(1 / factors[i] + b);
            logA = misses.Zip(weights, (miss, weight) => miss * weight).Sum() / weights.Sum();
            for (var i = 0; i < misses.Length; i++) misses[i] -= logA;
            return misses.Zip(weights, (miss, weight) => miss * miss * weight).Sum();
        }

        static double Cube(double value) => value * value * value;
    }
}
