using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation.Sct;

/// <summary>For each gene, a negative binomial whose log mean is a straight line in log10 of the cell's total.</summary>
/// <param name="Intercepts">Of that line; NaN for a gene without a fit.</param>
/// <param name="Slopes">Of that line.</param>
/// <param name="Thetas">The variance is mean + mean² / theta.</param>
public sealed record SctFits(double[] Intercepts, double[] Slopes, double[] Thetas)
{
    private const int MostRounds = 25, ThetaSteps = 9;
    private const double ThetaTolerance = 1.220703125e-4, LeastTheta = 1e-7;

    /// <summary>
    /// Fits each gene on its own: Poisson regression, then theta by Newton's method. Genes may be split in any way.
    /// </summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="totals">Each cell's total over all genes, above 0.</param>
    public static SctFits Compute(Matrix counts, double[] totals)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(totals.Length, counts.Columns);
        double[] depths = Array.ConvertAll(totals, SctModel.Depth), means = new double[totals.Length];
        var centre = Rows.Centre(depths);
        var fits = new SctFits(new double[counts.Rows], new double[counts.Rows], new double[counts.Rows]);
        var reader = counts.Read(Axis.Rows, order: Arrays.Sequence(counts.Rows));
        for (var gene = 0; gene < counts.Rows; gene++)
        {
            var own = reader.Dense(gene);
            var (level, slope) = Poisson(own, depths, means);
            (fits.Intercepts[gene], fits.Slopes[gene], fits.Thetas[gene]) = (level - slope * centre, slope, Theta(own, means));
        }
        return fits;
    }

    /// <summary>Joins the fits of runs of genes.</summary>
    public static SctFits Concat(IReadOnlyList<SctFits> parts) => new(
        Arrays.Concat(parts.Select(part => part.Intercepts)), Arrays.Concat(parts.Select(part => part.Slopes)),
        Arrays.Concat(parts.Select(part => part.Thetas)));

    /// <summary>Given the slope, the level has a closed form, and what is left of the likelihood is concave.</summary>
    private static (double Level, double Slope) Poisson(ReadOnlySpan<double> counts, double[] depths, double[] means)
    {
        var total = Rows.Sum(counts);
        var wanted = DoubleVectors.Dot(counts, depths) / total;
        var slope = SctModel.Ln10;
        for (var round = 1; ; round++)
        {
            double sum = 0, first = 0, second = 0;
            for (var cell = 0; cell < depths.Length; cell++)
            {
                var (depth, weight) = (depths[cell], means[cell] = PortableMath.Exp(slope * depths[cell]));
                (sum, first, second) = (sum + weight, first + weight * depth, second + weight * depth * depth);
            }
            var spread = second / sum - first / sum * (first / sum);
            var step = spread > 1e-12 ? Math.Clamp((wanted - first / sum) / spread, -4, 4) : 0;
            if (Math.Abs(step) > 1e-9 && round < MostRounds)
            {
                slope += step;
                continue;
            }
            foreach (ref var mean in means.AsSpan()) mean *= total / sum;
            return (PortableMath.Log(total / sum), slope);
        }
    }

    private static double Theta(ReadOnlySpan<double> counts, double[] means)
    {
        double misfit = 0;
        for (var cell = 0; cell < means.Length; cell++)
            misfit += (counts[cell] / means[cell] - 1) * (counts[cell] / means[cell] - 1);
        var (theta, step) = (means.Length / misfit, 1.0);
        for (var round = 0; round < ThetaSteps && Math.Abs(step) > ThetaTolerance; round++)
        {
            theta = Math.Abs(theta);
            double digamma = Polygamma.Digamma(theta), trigamma = Polygamma.Trigamma(theta), score = 0, information = 0;
            for (var cell = 0; cell < means.Length; cell++)
            {
                double count = counts[cell], mean = means[cell], inverse = 1 / (mean + theta);
                score += (mean - count) * inverse - PortableMath.Log1P(mean / theta);
                information += (mean - count) * inverse * inverse - mean * inverse / theta;
                if (count == 0) continue;
                score += Polygamma.Digamma(theta + count) - digamma;
                information += trigamma - Polygamma.Trigamma(theta + count);
            }
            theta += step = score / information;
        }
        return Math.Max(theta, LeastTheta);
    }
}
