using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Normalisation.Scnorm;

/// <summary>Groups genes whose counts rise alike with depth.</summary>
internal static class SlopeGroups
{
    public const int FewestGenes = 100;

    /// <summary>By k-medoids, after which each group that is too small joins the nearest. Filtered genes are in none.</summary>
    public static Grouping Of(DepthSlopes slopes, int k, SeededRandom random)
    {
        var kept = slopes.Kept();
        var values = Arrays.Gather<double>(slopes.Slopes, kept);
        var (medoids, labels, _) = Clara.Fit(new(1, values), k, random, draws: 5);
        while (labels.CountBy(label => label).OrderBy(group => group.Value).ThenBy(group => group.Key)
            .ToList() is [{ Value: < FewestGenes } small, _, ..] all)
        {
            var nearest = all.Skip(1).Select(group => group.Key).Order()
                .MinBy(other => Math.Abs(values[medoids[other]] - values[medoids[small.Key]]));
            labels.AsSpan().Replace(small.Key, nearest);
        }
        var ofGenes = Array.ConvertAll(slopes.Slopes, _ => Grouping.None);
        foreach (var (gene, label) in kept.Zip(labels)) ofGenes[gene] = label;
        return Grouping.BySize(ofGenes);
    }

    /// <summary>The slope that stands for a group: the mean, or the mode if the slopes are skewed.</summary>
    public static double Target(double[] slopes) =>
        Math.Abs(Skewness(slopes)) > 0.5 ? Bandwidths.Mode(slopes, margin: 0) : slopes.Average();

    public static double Skewness(double[] values)
    {
        var deviations = values[..];
        Kernels.Rows.Centre(deviations);
        var variance = deviations.Average(value => value * value);
        return deviations.Average(value => value * value * value) / (variance * Math.Sqrt(variance));
    }

    /// <summary>The places of the slopes nearest to the target, ascending.</summary>
    public static int[] Typical(double[] slopes, double target, double share) =>
        TopGenes.Choose(Array.ConvertAll(slopes, slope => -Math.Abs(slope - target)), (int)Math.Ceiling(share * slopes.Length));
}
