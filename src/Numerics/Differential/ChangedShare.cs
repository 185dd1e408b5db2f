using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Differential;

/// <summary>Estimates of the share of genes that a contrast changes, from 0 to 1; NaN where one cannot be made.</summary>
internal static class ChangedShare
{
    private const double FalseDiscoveries = 0.05;

    /// <summary>The share that is significant, after adjusting over all contrasts together, and changes enough.</summary>
    public static double[] Adjusted(ContrastTest[] tests, double leastChange)
    {
        var adjusted = BenjaminiHochberg(Arrays.Concat(tests.Select(test => test.P)));
        return [.. tests.Select((test, at) => (double)test.LogFoldChanges
            .Where((change, gene) => adjusted[at * test.P.Length + gene] <= FalseDiscoveries && Math.Abs(change) >= leastChange)
            .Count() / test.P.Length)];
    }

    public static double[] BenjaminiHochberg(double[] p)
    {
        var (adjusted, least) = (new double[p.Length], 1.0);
        var order = new StableSorter().Ascending(p);
        for (var rank = p.Length; rank > 0; rank--)
            adjusted[order[rank - 1]] = least = Math.Min(least, p[order[rank - 1]] * p.Length / rank);
        return adjusted;
    }

    public static double Storey(double[] p) => Clip(1 - 2.0 * p.Count(value => value > 0.5) / p.Length);

    /// <summary>Pounds and Cheng's.</summary>
    public static double PoundsCheng(double[] p) => Clip(1 - 2 * Rows.Sum(p) / p.Length);

    /// <summary>Jin and Cai's, from the empirical characteristic function.</summary>
    public static double JinCai(double[] t)
    {
        if (t.Length == 0 || FourierNull(t) is not var (mean, deviation)) return double.NaN;
        var (z, largest) = (Array.ConvertAll(t, value => (value - mean) / deviation), 0.0);
        for (var tenths = 1; tenths / 10.0 <= Math.Sqrt(PortableMath.Log(t.Length)); tenths++)
        {
            var (waves, sum) = (new Waves(z, tenths / 1000.0), 1.0);
            for (var hundredths = 1; hundredths < 100; hundredths++)
            {
                var frequency = waves.Advance();
                sum += (1 - hundredths / 100.0) * PortableMath.Exp(frequency * frequency / 2) * waves.MeanCosine();
            }
            // The weights 1, 0.99, ..., 0 add up to 50.5.
            largest = Math.Max(largest, 1 - sum / 50.5);
        }
        return Clip(largest);
    }

    /// <summary>Efron's: the null is the normal that best fits the central statistics, found twice as in locfdr.</summary>
    public static double LocalFdr(double[] t)
    {
        double[] sorted = [.. t.Order()];
        var reach = t.Length > 500_000 ? 1 : 4.3 * PortableMath.Exp(-0.26 * PortableMath.Log(t.Length) / PortableMath.Log(10));
        var deviation = (Quantiles.OfSorted(sorted, 0.75) - Quantiles.OfSorted(sorted, 0.25)) / 1.3489795003921634;
        var first = TruncatedNormal(t, Quantiles.OfSorted(sorted, 0.5), reach * deviation);
        return Clip(1 - TruncatedNormal(t, first.Mean, reach * first.Deviation).NullShare);
    }

    private static double Clip(double share) => Math.Clamp(share, 0, 1);

    private static (double Mean, double Deviation)? FourierNull(double[] t)
    {
        var (waves, limit) = (new Waves(t, 1 / 200.0), PortableMath.Pow(t.Length, -0.1));
        for (var step = 0; step < 1000; step++)
        {
            double s = waves.Advance(), a = waves.MeanCosine(), b = Rows.Sum(waves.Sines) / t.Length, square = a * a + b * b;
            if (Math.Sqrt(square) > limit) continue;
            double da = -DoubleVectors.Dot(t, waves.Sines) / t.Length, db = DoubleVectors.Dot(t, waves.Cosines) / t.Length;
            var variance = -(a * da + b * db) / (s * square);
            return variance > 0 ? ((a * db - da * b) / square, Math.Sqrt(variance)) : null;
        }
        return null;
    }

    /// <summary>Maximum likelihood from the values in an interval, by Newton's method on the density exp(a u + b u²).</summary>
    private static (double Mean, double Deviation, double NullShare) TruncatedNormal(double[] all, double centre, double radius)
    {
        const int Intervals = 400;
        double[] inside = [.. all.Select(value => (value - centre) / radius).Where(u => Math.Abs(u) <= 1)];
        double first = Rows.Sum(inside) / inside.Length, second = DoubleVectors.Dot(inside, inside) / inside.Length, a = 0, b = 0;
        for (var step = 0; step < 100 && double.IsFinite(a + b); step++)
        {
            // Simpson's rule for the moments up to the fourth.
            var m = new double[5];
            for (var i = 0; i <= Intervals; i++)
            {
                var u = 2.0 * i / Intervals - 1;
                var term = (i % Intervals == 0 ? 1 : 2 + 2 * (i % 2)) * PortableMath.Exp(a * u + b * u * u);
                for (var power = 0; power < m.Length; power++, term *= u) m[power] += term;
            }
            m = Array.ConvertAll(m, moment => moment / m[0]);
            double aa = m[2] - m[1] * m[1], ab = m[3] - m[1] * m[2], bb = m[4] - m[2] * m[2];
            double da = first - m[1], db = second - m[2];
            (a, b) = (a + (bb * da - ab * db) / (aa * bb - ab * ab), b + (aa * db - ab * da) / (aa * bb - ab * ab));
            if (!(Math.Abs(da) + Math.Abs(db) < 1e-10 && b < 0)) continue;
            double mean = -a / (2 * b), root = Math.Sqrt(-b);
            var covered = (SpecialFunctions.Erf((1 - mean) * root) + SpecialFunctions.Erf((1 + mean) * root)) / 2;
            return (centre + radius * mean, radius / (Math.Sqrt(2) * root), inside.Length / (covered * all.Length));
        }
        return (double.NaN, double.NaN, double.NaN);
    }

    /// <summary>The cosine and sine of each value at the multiples of a frequency, by rotation.</summary>
    private sealed class Waves(double[] values, double frequency)
    {
        // Padded with zeros to whole vectors.
        private readonly double[] _turnCosines = Padded(values, value => Math.Cos(value * frequency));
        private readonly double[] _turnSines = Padded(values, value => Math.Sin(value * frequency));
        private readonly double[] _cosines = Padded(values, _ => 1), _sines = Padded(values, _ => 0);
        private readonly double[] _ones = Padded(values, _ => 1);
        private int _multiple;

        public ReadOnlySpan<double> Cosines => _cosines.AsSpan(0, values.Length);

        public ReadOnlySpan<double> Sines => _sines.AsSpan(0, values.Length);

        public double MeanCosine() => DoubleVectors.Dot(_cosines, _ones) / values.Length;

        /// <summary>Goes to the next multiple, and returns it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Advance()
        {
            Span<Vector<double>> cosines = Rows.Vectors(_cosines), sines = Rows.Vectors(_sines);
            Span<Vector<double>> cos = Rows.Vectors(_turnCosines), sin = Rows.Vectors(_turnSines);
            for (var i = 0; i < cosines.Length; i++)
                (cosines[i], sines[i]) = (cosines[i] * cos[i] - sines[i] * sin[i], sines[i] * cos[i] + cosines[i] * sin[i]);
            return ++_multiple * frequency;
        }

        private static double[] Padded(double[] values, Func<double, double> of) =>
            [.. values.Select(of), .. new double[Rows.Padded(values.Length) - values.Length]];
    }
}
