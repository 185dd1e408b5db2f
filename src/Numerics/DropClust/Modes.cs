using ScClust.Numerics.Algebra;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.DropClust;

/// <summary>dropClust's count of the modes of some values: the turns of their density, after a smoothing spline.</summary>
internal static class Modes
{
    // R's density has 512 points and reaches 3 bandwidths past the values; smooth.spline puts 119 knots among them.
    private const int Places = 512, Margin = 3, Spans = 118, Bases = Spans + 3;

    /// <summary>Half the number of runs in which the smoothed density keeps rising or falling.</summary>
    public static double Count(double[] values)
    {
        var bandwidth = Bandwidths.RuleOfThumb(values, 0.9);
        if (!(bandwidth > 0)) return 1;
        double low = values.Min() - Margin * bandwidth, step = (values.Max() + Margin * bandwidth - low) / (Places - 1);
        var smooth =
            Smooth(Bandwidths.Density(values, bandwidth, Enumerable.Range(0, Places).Select(place => low + place * step)));
        int[] slopes = [.. smooth.Zip(smooth.Skip(1), (from, to) => Math.Sign(to - from))];
        return (1 + slopes.Zip(slopes.Skip(1)).Count(pair => pair.First != pair.Second)) / 2.0;
    }

    /// <summary>
    /// A cubic smoothing spline on even knots. The penalty is that of R's spar = 0.5: 16 times the ratio of the traces of fit and
    /// roughness.
    /// </summary>
    internal static double[] Smooth(double[] heights)
    {
        double[] fit = new double[Bases * Bases], roughness = new double[Bases * Bases], right = new double[Bases];
        for (var place = 0; place < Places; place++)
        {
            var (span, weights) = Basis(place);
            AddOuter(fit, span, weights, 1);
            for (var i = 0; i < weights.Length; i++) right[span + i] += weights[i] * heights[place];
        }
        for (var span = 0; span < Spans; span++)
        {
            // The second derivative is linear within a span: its mean and its slope give the integral of its square.
            AddOuter(roughness, span, [0.5, -0.5, -0.5, 0.5], 1);
            AddOuter(roughness, span, [-1, 3, -3, 1], 1.0 / 12);
        }
        double Trace(double[] matrix) => Enumerable.Range(3, Bases - 6).Sum(at => matrix[at * Bases + at]);
        var penalty = 16 * Trace(fit) / Trace(roughness);
        var spline = Cholesky.Solve([.. fit.Zip(roughness, (near, rough) => near + penalty * rough)], right);
        return [.. Enumerable.Range(0, Places).Select(Basis).Select(
            at => at.Weights.Select((weight, i) => weight * spline[at.Span + i]).Sum())];
    }

    private static (int Span, double[] Weights) Basis(int place)
    {
        var position = (double)place * Spans / (Places - 1);
        var span = Math.Min((int)position, Spans - 1);
        double u = position - span, v = 1 - u;
        return (span, [v * v * v / 6, (4 + u * u * (3 * u - 6)) / 6, (4 + v * v * (3 * v - 6)) / 6, u * u * u / 6]);
    }

    private static void AddOuter(double[] matrix, int first, double[] vector, double factor)
    {
        for (var row = 0; row < vector.Length; row++)
            for (var column = 0; column < vector.Length; column++)
                matrix[(first + row) * Bases + first + column] += factor * vector[row] * vector[column];
    }
}
