namespace ScClust.Numerics.Series;

/// <summary>Interpolation of evenly spaced values, with the ends of Forsythe, Malcolm and Moler, as R's <c>spline</c>.</summary>
internal static class CubicSpline
{
    public const int FewestValues = 4;

    /// <summary>Fills <paramref name="target"/> with evenly spaced values from the first position to the last.</summary>
    public static void Resample(ReadOnlySpan<double> values, Span<double> target)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, FewestValues);
        if (values.Length == target.Length)
        {
            values.CopyTo(target);
            return;
        }
        var bends = SecondDerivatives(values);
        for (var point = 0; point < target.Length; point++)
        {
            var position = (double)point * (values.Length - 1) / (target.Length - 1);
            var left = Math.Min((int)position, values.Length - 2);
            double u = position - left, v = 1 - u;
            target[point] = v * values[left] + u * values[left + 1]
                + ((v * v * v - v) * bends[left] + (u * u * u - u) * bends[left + 1]) / 6;
        }
    }

    /// <summary>At each end the third derivative is that of the cubic through the last four values.</summary>
    private static double[] SecondDerivatives(ReadOnlySpan<double> y)
    {
        var last = y.Length - 1;
        double start = y[3] - 3 * y[2] + 3 * y[1] - y[0], end = y[^1] - 3 * y[^2] + 3 * y[^3] - y[^4];
        double[] bends = new double[y.Length], ratios = new double[y.Length];
        for (var i = 1; i < last; i++)
        {
            var right = 6 * (y[i - 1] - 2 * y[i] + y[i + 1]) + (i == 1 ? start : i == last - 1 ? -end : 0);
            ratios[i] = 1 / ((i == 1 || i == last - 1 ? 5 : 4) - ratios[i - 1]);
            bends[i] = (right - bends[i - 1]) * ratios[i];
        }
        for (var i = last - 2; i > 0; i--) bends[i] -= ratios[i] * bends[i + 1];
        (bends[0], bends[last]) = (bends[1] - start, bends[last - 1] + end);
        return bends;
    }
}
