using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;

namespace ScClust.Numerics.DropClust;

/// <summary>Genes whose dispersion is unusual, in either direction, among genes of a like mean.</summary>
internal static class DispersionGenes
{
    private const double MadToDeviation = 1.4826;
    private const int Bins = 19;

    /// <summary>Each gene's distance from its bin's median dispersion, in MADs; 0 throughout a bin whose MAD is 0.</summary>
    public static double[] Scores(double[] means, double[] variances)
    {
        double[] sorted = [.. means.Order()], scores = new double[means.Length];
        double[] edges = [.. Enumerable.Range(0, Bins).Select(bin => Quantiles.OfSorted(sorted, Math.Min(1, 0.1 + bin * 0.05)))];
        foreach (var bin in Arrays.Sequence(means.Length).GroupBy(gene => edges.Count(edge => edge < means[gene])))
        {
            double[] dispersions = [.. bin.Select(gene => variances[gene] / means[gene])];
            var median = Median.InPlace([.. dispersions]);
            var gaps = Array.ConvertAll(dispersions, dispersion => Math.Abs(dispersion - median));
            var spread = MadToDeviation * Median.InPlace([.. gaps]);
            foreach (var (gene, gap) in bin.Zip(gaps)) scores[gene] = spread > 0 ? gap / spread : 0;
        }
        return scores;
    }

    /// <summary>The best genes and those that tie with the last of them, ascending.</summary>
    public static int[] Choose(double[] scores, int count)
    {
        var least = scores[TopGenes.Rank(scores, count)[^1]];
        return Array.FindAll(Arrays.Sequence(scores.Length), gene => scores[gene] >= least);
    }
}
