using ScClust.Numerics.Algebra;

namespace ScClust.Numerics.Genes;

/// <summary>Local quadratic regression with tricube weights, evaluated exactly: R's loess with a direct surface.</summary>
internal static class Loess
{
    /// <summary>The smoothed y at each x, in any order. The span is the share of the points in each window.</summary>
    public static double[] Fit(double[] x, double[] y, double span)
    {
        // Means of counts tie heavily, and tied points share their weight and their fit.
        var ties = x.Zip(y).GroupBy(point => point.First, point => point.Second).OrderBy(tie => tie.Key).ToArray();
        double[] at = [.. ties.Select(tie => tie.Key)], counts = [.. ties.Select(tie => (double)tie.Count())];
        double[] sums = [.. ties.Select(tie => tie.Sum())], fitted = new double[at.Length];
        var wanted = Math.Clamp((int)(span * x.Length + 1e-5), 1, Math.Max(1, x.Length));
        for (var anchor = 0; anchor < at.Length; anchor++)
        {
            int first = anchor, last = anchor;
            for (var held = counts[anchor]; held < wanted;)
            {
                var left = last == at.Length - 1 || (first > 0 && at[anchor] - at[first - 1] <= at[last + 1] - at[anchor]);
                held += counts[left ? --first : ++last];
            }
            var window = first..(last + 1);
            fitted[anchor] = FitAt(at[anchor], at.AsSpan(window), counts.AsSpan(window), sums.AsSpan(window));
        }
        return Array.ConvertAll(x, own => fitted[Array.BinarySearch(at, own)]);
    }

    private static double FitAt(double origin, ReadOnlySpan<double> at, ReadOnlySpan<double> counts, ReadOnlySpan<double> sums)
    {
        var radius = Math.Max(origin - at[0], at[^1] - origin);
        double inverse = radius > 0 ? 1 / radius : 0, w0 = 0, w1 = 0, w2 = 0, w3 = 0, w4 = 0, y0 = 0, y1 = 0, y2 = 0;
        for (var i = 0; i < at.Length; i++)
        {
            double u = (at[i] - origin) * inverse, square = u * u, root = Math.Max(0, 1 - Math.Abs(u) * square);
            double tricube = root * root * root, w = tricube * counts[i], wy = tricube * sums[i];
            (w0, w1, w2, w3, w4) = (w0 + w, w1 + w * u, w2 + w * square, w3 + w * square * u, w4 + w * square * square);
            (y0, y1, y2) = (y0 + wy, y1 + wy * u, y2 + wy * square);
        }
        return Cholesky.SolveLeastSquares([w0, w1, w2, w1, w2, w3, w2, w3, w4], [y0, y1, y2], 3)[0];
    }
}
