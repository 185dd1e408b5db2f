namespace ScClust.Numerics.Arithmetic;

internal static class Quantiles
{
    /// <summary>
    /// R's default quantile of ascending values: linear interpolation at position (n - 1) × share. NaN if none.
    /// </summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double share)
    {
        if (sorted.IsEmpty) return double.NaN;
        var position = (sorted.Length - 1) * share;
        var below = (int)position;
        return position == below || sorted[below] == sorted[below + 1]
            ? sorted[below]
            : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }
}
