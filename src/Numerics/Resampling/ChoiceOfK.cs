using System.Globalization;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Resampling;

/// <summary>How ambiguous and how loose the clusters of one variant and k are; NaN where that is not known.</summary>
/// <param name="Pac">The proportion of ambiguous pairs.</param>
/// <param name="Scatter">The mean share of the sum of squares that lies within a replicate's clusters.</param>
internal sealed record Quality(double Pac, double Scatter)
{
    public static Quality Of(IReadOnlyList<ReplicateFit> fits) =>
        Of(fits, PairHistogram.Count(LabelPatterns.Of([.. fits.Select(fit => fit.Clustering)])));

    /// <summary>The same where the pairs have been counted already.</summary>
    public static Quality Of(IEnumerable<ReplicateFit> fits, PairHistogram pairs) =>
        new(pairs.Pac(), fits.Select(fit => fit.Scatter).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average());
}

/// <summary>One measure beside that of data without clusters, averaged over the variants.</summary>
/// <param name="Real">Its mean on the data.</param>
/// <param name="Null">Its mean on the null data sets.</param>
/// <param name="Gain">The mean log ratio of null to real; above 0 is better than the null.</param>
/// <param name="PValue">The chance of so large a gain without clusters, times the number of tests.</param>
internal sealed record NullComparison(double Real, double Null, double Gain, double PValue);

/// <summary>The evidence for one k.</summary>
internal sealed record EvidenceForK(int K, NullComparison Pac, NullComparison Scatter);

/// <summary>The recommended k, which is 1 for no structure; why, in a sentence; and the evidence for each k.</summary>
internal sealed record Recommendation(int K, string Reason, EvidenceForK[] Evidence);

/// <summary>
/// PAC falls with k even without clusters, so each k is judged against the same resampling of <see cref="NullData"/>. Stability
/// alone would miss two distant groups, as their null is a long cloud that also halves stably; their tightness shows them.
/// </summary>
internal static class ChoiceOfK
{
    public const int LeastNulls = 3;
    private const double Level = 0.05;

    // Added to every share, so that differences between nearly perfect ones count for little.
    private const double Floor = 0.01;

    /// <summary>
    /// Of the k that beat the null on either measure, the one with the largest summed gain. Takes the quality by variant and k,
    /// for the data and for each null set, which must have as many cells and replicates.
    /// </summary>
    public static Recommendation Recommend(int[] ks, Quality[][] real, IReadOnlyList<Quality[][]> nulls)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(nulls.Count, LeastNulls);
        NullComparison On(int at, Func<Quality, double> measure) => Compare(
            [.. nulls.Prepend(real).Select(set => Array.ConvertAll(set, variant => measure(variant[at])))], 2 * ks.Length);
        EvidenceForK[] evidence =
            [.. ks.Select((k, at) => new EvidenceForK(k, On(at, quality => quality.Pac), On(at, quality => quality.Scatter)))];

        var candidates = evidence.Where(k => k.Pac.PValue <= Level || k.Scatter.PValue <= Level).OrderBy(k => k.K).ToList();
        var best = candidates.MaxBy(k => k.Pac.Gain + k.Scatter.Gain);
        // Coarser cuts of distinct groups are all unambiguous; only noise in the null's PAC would choose between them.
        if (best?.Pac.Real <= Floor) best = candidates.Where(k => k.Pac.Real <= Floor).MaxBy(k => k.Scatter.Gain);
        var simulations = $"{nulls.Count} simulated data sets without clusters";
        var reason = best is not null
            ? $"k = {best.K} stands out most from {simulations}: "
                + $"PAC {Describe(best.Pac)}; scatter within clusters {Describe(best.Scatter)}."
            : evidence.All(k => double.IsNaN(k.Pac.Real))
                ? "No k can be judged: every fit failed, on the data or on a simulation."
            : $"No structure: at no k that was tried are the clusters clearly more stable or tighter than in {simulations}.";
        return new(best?.K ?? 1, reason, evidence);
    }

    /// <summary>
    /// diceR's rule, without a null: each variant votes for its lowest PAC, and ties go to the smallest k; 1 if none can.
    /// </summary>
    public static int ByLowestPac(int[] ks, double[][] pac) => pac
        .Where(own => !own.All(double.IsNaN))
        .Select(own => ks.Zip(own, (k, value) => (Pac: value, K: k)).Where(entry => !double.IsNaN(entry.Pac)).Min().K)
        .CountBy(k => k).OrderByDescending(votes => votes.Value).ThenBy(votes => votes.Key)
        .Select(votes => votes.Key).FirstOrDefault(1);

    private static string Describe(NullComparison measure) => double.IsNaN(measure.Real)
        ? "unknown"
        : string.Create(CultureInfo.InvariantCulture, $"{measure.Real:F3} against {measure.Null:F3} (p = {measure.PValue:G2})");

    /// <summary>Takes a measure by variant, for the data and then each null set. Variants with a NaN are passed over.</summary>
    private static NullComparison Compare(double[][] sets, int tests)
    {
        int[] usable = [.. Enumerable.Range(0, sets[0].Length).Where(variant => sets.All(set => !double.IsNaN(set[variant])))];
        if (usable.Length == 0) return new(double.NaN, double.NaN, 0, 1);
        var means = Array.ConvertAll(sets, set => usable.Average(variant => set[variant]));
        var logs = Array.ConvertAll(sets, set => usable.Average(variant => PortableMath.Log(set[variant] + Floor)));

        // Under the null the data are one more draw, so the test is that of a prediction interval.
        var (nulls, centre) = (logs.Length - 1, Rows.Sum(logs.AsSpan(1)) / (logs.Length - 1));
        var variance = logs.Skip(1).Sum(log => (log - centre) * (log - centre)) / (nulls - 1);
        var error = Math.Max(1e-6, Math.Sqrt(variance * (1 + 1.0 / nulls)));
        var chance = UpperTail((centre - logs[0]) / error, (nulls - 1) / 2 * 2);
        return new(means[0], Rows.Sum(means.AsSpan(1)) / nulls, centre - logs[0], Math.Min(1, tests * chance));
    }

    /// <summary>Student's t for even degrees of freedom, where it needs nothing but a square root.</summary>
    internal static double UpperTail(double t, int degrees)
    {
        double sine = t / Math.Sqrt(degrees + t * t), term = 1, sum = 0;
        for (var j = 1; j <= degrees / 2; j++) (sum, term) = (sum + term, term * (1 - sine * sine) * (2 * j - 1) / (2 * j));
        return Math.Max(0, (1 - sine * sum) / 2);
    }
}
