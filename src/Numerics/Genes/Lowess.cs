using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Genes;

/// <summary>Cleveland's robust locally weighted regression, fitted at anchor points and interpolated between them.</summary>
internal static class Lowess
{
    private const int AnchorCount = 200, RobustnessRounds = 3;

    /// <summary>The smoothed y at each x.</summary>
    /// <param name="x">Ascending; at least two.</param>
    /// <param name="y">The value at each x.</param>
    /// <param name="windowCount">The fewest points in a window.</param>
    /// <param name="windowWidth">The least width of a window, centred on its anchor.</param>
    public static double[] Fit(double[] x, double[] y, double windowCount, double windowWidth)
    {
        var range = y.Max() - y.Min();
        if (range == 0) return [.. y];

        Window[] windows = [.. Anchors(x).Select(anchor => Window.Around(x, anchor, windowCount, windowWidth))];
        double[] fitted = new double[x.Length], robustness = new double[x.Length], scratch = new double[x.Length];
        Array.Fill(robustness, 1);
        for (var round = 0; ; round++)
        {
            foreach (var window in windows) fitted[window.Anchor] = FitLine(x, y, window, robustness, scratch);
            for (var i = 1; i < windows.Length; i++) Interpolate(x, fitted, windows[i - 1].Anchor, windows[i].Anchor);
            if (round == RobustnessRounds) return fitted;

            for (var i = 0; i < x.Length; i++) scratch[i] = Math.Abs(y[i] - fitted[i]);
            var limit = Math.Max(6 * Median.InPlace(scratch), 1e-11 * range);
            for (var i = 0; i < x.Length; i++)
            {
                double ratio = (y[i] - fitted[i]) / limit, root = Math.Max(0, 1 - ratio * ratio);
                robustness[i] = root * root;
            }
        }
    }

    private static List<int> Anchors(double[] x)
    {
        if (x.Length <= AnchorCount) return [.. Enumerable.Range(0, x.Length)];

        // The spacing ignores the largest gaps, which would otherwise use up anchors on empty stretches.
        double[] gaps = [.. x.Zip(x.Skip(1), (left, right) => right - left).Order()];
        double sum = 0, spacing = double.PositiveInfinity;
        for (var i = 0; i < gaps.Length; i++)
        {
            sum += gaps[i];
            var ignored = gaps.Length - 1 - i;
            if (ignored <= AnchorCount - 2) spacing = Math.Min(spacing, sum / (AnchorCount - ignored));
        }

        List<int> anchors = [0];
        for (var i = 1; i < x.Length; i++)
            if (x[i] - x[anchors[^1]] > spacing || i == x.Length - 1) anchors.Add(i);
        return anchors;
    }

    private static double FitLine(double[] x, double[] y, Window window, double[]? robustness, double[] weights)
    {
        // x is measured from the anchor, so points that all share its x have a spread of exactly 0.
        double origin = x[window.Anchor], total = 0, meanX = 0, meanY = 0;
        for (var i = window.First; i <= window.Last; i++)
        {
            double ratio = window.Radius > 0 ? Math.Abs(x[i] - origin) / window.Radius : 0, root = 1 - ratio * ratio * ratio;
            var weight = weights[i] = root * root * root * (robustness?[i] ?? 1);
            (total, meanX, meanY) = (total + weight, meanX + weight * (x[i] - origin), meanY + weight * y[i]);
        }
        if (total == 0) return FitLine(x, y, window, null, weights);

        (meanX, meanY) = (meanX / total, meanY / total);
        double spread = 0, covariance = 0;
        for (var i = window.First; i <= window.Last; i++)
        {
            var offset = x[i] - origin - meanX;
            spread += weights[i] * offset * offset;
            covariance += weights[i] * offset * (y[i] - meanY);
        }
        // Points that share some other x leave a spread of mere rounding error, which defines no slope.
        return spread > 1e-24 * total * meanX * meanX ? meanY - covariance / spread * meanX : meanY;
    }

    private static void Interpolate(double[] x, double[] fitted, int left, int right)
    {
        var width = x[right] - x[left];
        for (var i = left + 1; i < right; i++)
            fitted[i] = fitted[left] + (fitted[right] - fitted[left]) * (width > 0 ? (x[i] - x[left]) / width : 0.5);
    }

    private readonly record struct Window(int Anchor, int First, int Last, double Radius)
    {
        public static Window Around(double[] x, int anchor, double count, double width)
        {
            int first = anchor, last = anchor, end = x.Length - 1;
            while (last - first + 1 < Math.Min(count, x.Length))
            {
                if (last == end || (first > 0 && x[anchor] - x[first - 1] <= x[last + 1] - x[anchor])) first--;
                else last++;
            }
            while (first > 0 && (x[first - 1] == x[first] || x[anchor] - x[first - 1] <= width / 2)) first--;
            while (last < end && (x[last + 1] == x[last] || x[last + 1] - x[anchor] <= width / 2)) last++;
            return new(anchor, first, last, Math.Max(x[anchor] - x[first], x[last] - x[anchor]));
        }
    }
}
