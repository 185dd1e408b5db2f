using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Normalisation.Scnorm;

/// <summary>Settings of SCnorm (Bacher et al. 2017), with its defaults.</summary>
/// <param name="FewestCells">A gene detected in fewer cells is not normalised.</param>
/// <param name="LeastMedian">Nor is one with a lower median among its non-zero counts.</param>
/// <param name="Threshold">K is enough when no group of genes has a modal slope further from 0.</param>
/// <param name="Share">Of a group's genes that its curve is fitted to.</param>
/// <param name="Tau">The quantile of the slopes.</param>
/// <param name="Dither">Whether to break ties among log counts with a little noise.</param>
internal sealed record ScnormOptions(
    int FewestCells = 10, double LeastMedian = 0, double Threshold = 0.1, double Share = 0.25, double Tau = 0.5,
    bool Dither = false)
{
    public double Noise(SeededRandom random) => Dither ? 0.01 * (random.NextDouble() - 0.5) : 0;
}

/// <summary>How each gene's log counts rise with log depth.</summary>
/// <param name="Slopes">NaN for a gene that is filtered.</param>
/// <param name="Medians">Of each gene's non-zero counts; NaN if it has none.</param>
internal sealed record DepthSlopes(double[] Slopes, double[] Medians)
{
    public const int EvaluationGroups = 10;

    /// <param name="counts">Some genes by the cells of one condition.</param>
    /// <param name="depths">The log totals of those cells.</param>
    /// <param name="options">The filter, the quantile and dithering.</param>
    /// <param name="random">Each row's stream.</param>
    /// <param name="logFactors">What to take off a row's log counts in each cell, if anything.</param>
    public static DepthSlopes Of(
        Matrix counts, double[] depths, ScnormOptions options, Func<int, SeededRandom> random, Func<int, double[]?> logFactors)
    {
        var (result, reader) = (new DepthSlopes(new double[counts.Rows], MediansOf(counts)), counts.Read(Axis.Rows));
        for (var gene = 0; gene < counts.Rows; gene++)
        {
            var (points, noise, factors) = (Logs(reader.Sparse(gene)), random(gene), logFactors(gene));
            result.Slopes[gene] = points.Count < options.FewestCells || result.Medians[gene] < options.LeastMedian ? double.NaN
                : QuantileRegression.Line(
                    [.. points.Select(point => depths[point.Cell])],
                    [.. points.Select(point => point.Log - (factors?[point.Cell] ?? 0) + options.Noise(noise))],
                    options.Tau).Slope;
        }
        return result;
    }

    public static double[] MediansOf(Matrix counts) =>
        ScalingFactors.EachCell(
            counts.Transpose(), gene => Median.InPlace(Array.FindAll(gene.Values.ToArray(), count => count > 0)));

    public static List<(int Cell, double Log)> Logs(SparseVector gene)
    {
        var points = new List<(int, double)>(gene.Count);
        for (var i = 0; i < gene.Count; i++)
            if (gene.Values[i] > 0) points.Add((gene.Indices[i], PortableMath.Log(gene.Values[i])));
        return points;
    }

    public static DepthSlopes Concat(IReadOnlyList<DepthSlopes> parts) =>
        new(Arrays.Concat(parts.Select(part => part.Slopes)), Arrays.Concat(parts.Select(part => part.Medians)));

    /// <summary>Genes in equal groups of rising median.</summary>
    public static int[][] ByExpression(IEnumerable<int> genes, double[] medians, int groups)
    {
        int[] sorted = [.. genes.OrderBy(gene => medians[gene])];
        return [.. sorted.Index().GroupBy(gene => Math.Ceiling((gene.Index + 1) / ((double)sorted.Length / groups) - 1e-9),
            gene => gene.Item).Select(group => group.ToArray())];
    }

    public int[] Kept() => Array.FindAll(Arrays.Sequence(Slopes.Length), gene => !double.IsNaN(Slopes[gene]));

    /// <summary>The commonest slope in each tenth of the kept genes.</summary>
    public double[] Modes() =>
        Array.ConvertAll(ByExpression(Kept(), Medians, EvaluationGroups),
            genes => Bandwidths.Mode(Arrays.Gather<double>(Slopes, genes), margin: 3));
}
