namespace ScClust.Numerics.Normalisation;

/// <summary>The number by which each cell's counts are divided.</summary>
public static class SizeFactors
{
    /// <summary>
    /// Divides by the mean of the finite positive values, if there are any. Given the totals of all cells, this gives scran's
    /// library size factors.
    /// </summary>
    public static double[] Centre(ReadOnlySpan<double> factors)
    {
        double sum = 0, count = 0;
        foreach (var factor in factors)
            if (IsUsable(factor)) (sum, count) = (sum + factor, count + 1);
        return Divide(factors, count > 0 ? sum / count : 1);
    }

    /// <summary>Factors that bring each cell to the same total, as Seurat does with 10,000. Chunks need not be joined.</summary>
    public static double[] ToTarget(ReadOnlySpan<double> totals, double target) => IsUsable(target)
        ? Divide(totals, target)
        : throw new ArgumentOutOfRangeException(nameof(target), target, "The target total must be finite and positive.");

    internal static bool IsUsable(double factor) => factor > 0 && double.IsFinite(factor);

    private static double[] Divide(ReadOnlySpan<double> values, double divisor) =>
        Array.ConvertAll(values.ToArray(), value => value / divisor);
}
