namespace ScClust.Numerics.Markers;

/// <summary>Which of the two costly summaries to compute. One that is switched off is an empty array.</summary>
/// <param name="Median">The median effect.</param>
/// <param name="MinRank">The best rank, which sorts the genes once per comparison.</param>
public sealed record SummaryOptions(bool Median = true, bool MinRank = true);

/// <summary>For each gene, one group's effects against all other groups. NaN effects are ignored; none left gives NaN.</summary>
/// <param name="Minimum">The smallest effect: high for a gene that sets the group apart from every other.</param>
/// <param name="Mean">The mean effect.</param>
/// <param name="Median">The median effect.</param>
/// <param name="Maximum">The largest effect.</param>
/// <param name="MinRank">
/// The gene's best rank, from 1, in any comparison; ties go to the lower index. One more than the genes if it was never ranked.
/// </param>
public sealed record EffectSummary(double[] Minimum, double[] Mean, double[] Median, double[] Maximum, int[] MinRank);
