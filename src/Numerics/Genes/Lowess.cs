using System.Runtime.CompilerServices;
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
    public static double[] Fit(double[] x, double[] y, double windowCount, double windowWidth) =>
        Smooth(x, y, [.. Anchors(x).Select(anchor => Window.Around(x, anchor, windowCount, windowWidth))], RobustnessRounds, 0);

    /// <summary>R's <c>lowess</c>: a window holds a share of the points, and anchors lie within 1% of the range.</summary>
    public static double[] Classic(double[] x, double[] y, double span, int rounds = RobustnessRounds)
    {
        var (count, reach) = (Math.Max(2, (int)(span * x.Length + 1e-7)), (x[^1] - x[0]) / 100);
        List<Window> windows = [];
        for (var anchor = 0; anchor < x.Length;)
        {
            windows.Add(Window.Around(x, anchor, count, 0));
            // The next anchor is the last twin of this one if it has any, and else the last point within reach.
            var next = anchor + 1;
            var limit = x[anchor] + (next < x.Length && x[next] == x[anchor] ? 0 : reach);
            while (next + 1 < x.Length && x[next + 1] <= limit) next++;
            anchor = next;
        }
        return Smooth(x, y, [.. windows], rounds, slack: 0.001);
    }

    /// <summary>
    /// Within the slack of either end of their range, weights are 1 or 0, and too narrow a window fits no slope.
    /// </summary>
    private static double[] Smooth(double[] x, double[] y, Window[] windows, int rounds, double slack)
    {
        var range = y.Max() - y.Min();
        if (range == 0) return [.. y];

        double[] fitted = new double[x.Length], robustness = new double[x.Length], scratch = new double[x.Length];
        Array.Fill(robustness, 1);
        for (var round = 0; ; round++)
        {
            foreach (var window in windows) fitted[window.Anchor] = FitLine(x, y, window, robustness, scratch, slack);
            for (var i = 1; i < windows.Length; i++) Interpolate(x, fitted, windows[i - 1].Anchor, windows[i].Anchor);
            if (round == rounds) return fitted;

            for (var i = 0; i < x.Length; i++) scratch[i] = Math.Abs(y[i] - fitted[i]);
            var limit = Math.Max(6 * Median.InPlace(scratch), 1e-11 * range);
            for (var i = 0; i < x.Length; i++)
            {
                double ratio = Snap(Math.Abs(y[i] - fitted[i]) / limit, slack), root = Math.Max(0, 1 - ratio * ratio);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FitLine(double[] x, double[] y, Window window, double[]? robustness, double[] weights, double slack)
    {
        // x is measured from the anchor, so points that all share its x have a spread of exactly 0.
        double origin = x[window.Anchor], total = 0, meanX = 0, meanY = 0;
        for (var i = window.First; i <= window.Last; i++)
        {
            var ratio = window.Radius > 0 ? Snap(Math.Abs(x[i] - origin) / window.Radius, slack) : 0;
            var root = 1 - ratio * ratio * ratio;
            var weight = weights[i] = root * root * root * (robustness?[i] ?? 1);
            (total, meanX, meanY) = (total + weight, meanX + weight * (x[i] - origin), meanY + weight * y[i]);
        }
        if (total == 0) return FitLine(x, y, window, null, weights, slack);

        (meanX, meanY) = (meanX / total, meanY / total);
        double spread = 0, covariance = 0;
        for (var i = window.First; i <= window.Last; i++)
        {
            var offset = x[i] - origin - meanX;
            spread += weights[i] * offset * offset;
            covariance += weights[i] * offset * (y[i] - meanY);
        }
        // Points that share some other x leave a spread of mere rounding error, which defines no slope.
        var narrow = slack * (x[^1] - x[0]);
        return spread > total * Math.Max(1e-24 * meanX * meanX, narrow * narrow) ? meanY - covariance / spread * meanX : meanY;
    }

    private static double Snap(double ratio, double slack) => ratio <= slack ? 0 : ratio > 1 - slack ? 1 : ratio;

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
