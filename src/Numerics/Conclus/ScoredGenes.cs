using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Differential;
using ScClust.Numerics.Genes;

namespace ScClust.Numerics.Conclus;

/// <summary>CONCLUS's ranking of the genes for one cluster. Values are in the genes' own order, and NaN if untestable.</summary>
/// <param name="Fdr">Against each cluster; empty against itself.</param>
/// <param name="MeanLog10Fdr">Over the other clusters.</param>
/// <param name="Significant">The number of those against which the rate is below 0.05.</param>
/// <param name="Scores">The mean of -log10 of the rates, in which similar clusters weigh most.</param>
internal sealed record ScoredGenes(double[][] Fdr, double[] MeanLog10Fdr, int[] Significant, double[] Scores)
{
    private const double LeastWeight = 0.05, Level = 0.05, LeastRate = 1e-300;

    /// <summary>One-sided t-tests against each other cluster, on each gene's variance over all cells.</summary>
    public static ScoredGenes Of(GeneMoments moments, int cluster, ClusterSimilarity similarity)
    {
        var variances = moments.Pool(new int[moments.Groups], 1).VariancesOf(0);
        double[][] rates =
            [.. moments.Cells.Select((_, other) => other == cluster ? [] : Compare(moments, variances, cluster, other))];
        double[] logs = new double[moments.Genes], scores = new double[moments.Genes];
        var (significant, ln10) = (new int[moments.Genes], PortableMath.Log(10));
        for (var gene = 0; gene < moments.Genes; gene++)
        {
            var tests = 0;
            for (var other = 0; other < rates.Length; other++)
            {
                if (other == cluster || double.IsNaN(rates[other][gene])) continue;
                var log = PortableMath.Log(rates[other][gene] + LeastRate) / ln10;
                (logs[gene], tests) = (logs[gene] + log, tests + 1);
                scores[gene] -= (similarity.Known(cluster, other) + LeastWeight) * log;
                if (rates[other][gene] < Level) significant[gene]++;
            }
            (logs[gene], scores[gene]) = (logs[gene] / tests, scores[gene] / tests);
        }
        return new(rates, logs, significant, scores);
    }

    /// <summary>
    /// Leaves each gene to the first list that has it, without refilling; null if that would empty a list.
    /// </summary>
    public static int[][]? WithoutDuplicates(int[][] lists)
    {
        var taken = new HashSet<int>();
        var own = Array.ConvertAll(lists, list => Array.FindAll(list, taken.Add));
        return own.Zip(lists).Any(pair => pair is ([], not [])) ? null : own;
    }

    /// <summary>By falling score; ties keep their order, and untestable genes come last.</summary>
    public int[] Order() => TopGenes.Rank(Scores, Scores.Length);

    private static double[] Compare(GeneMoments moments, double[] variances, int cluster, int other)
    {
        double own = moments.Cells[cluster], others = moments.Cells[other], degrees = own + others - 2;
        var tested =
            Array.FindAll(Arrays.Sequence(moments.Genes), gene => degrees > 0 && own * others > 0 && variances[gene] > 0);
        var adjusted = ChangedShare.BenjaminiHochberg(Array.ConvertAll(tested, gene =>
        {
            var t = (moments.MeansOf(cluster)[gene] - moments.MeansOf(other)[gene])
                / Math.Sqrt(variances[gene] * (1 / own + 1 / others));
            var tail = SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + t * t)) / 2;
            return t > 0 ? tail : 1 - tail;
        }));
        return Partitions.Grouping.Marking(tested, moments.Genes).Spread(adjusted, double.NaN);
    }
}
