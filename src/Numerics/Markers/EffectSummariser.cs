using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Markers;

/// <summary>Takes one group's comparisons one at a time. Only the median needs them all at once.</summary>
internal static class EffectSummariser
{
    /// <summary>Summarises a group, given a way to write each gene's effect against any other group.</summary>
    public static EffectSummary Summarise(
        int genes, int groups, int group, Action<int, Span<double>> against, SummaryOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)group, (uint)groups, nameof(group));
        var summary = new EffectSummary(
            new double[genes], new double[genes], new double[options.Median ? genes : 0], new double[genes],
            new int[options.MinRank ? genes : 0]);
        Array.Fill(summary.Minimum, double.PositiveInfinity);
        Array.Fill(summary.Maximum, double.NegativeInfinity);
        Array.Fill(summary.MinRank, genes + 1);

        double[] effects = new double[genes], byGene = new double[checked(summary.Median.Length * groups)];
        var counts = new int[genes];
        var sorter = new StableSorter();
        for (var other = 0; other < groups; other++)
        {
            if (other == group) continue;
            against(other, effects);
            // A NaN is not counted, so the next effect overwrites it.
            for (var gene = 0; gene < summary.Median.Length; gene++) byGene[gene * groups + counts[gene]] = effects[gene];
            Tally(effects, counts, summary.Minimum, summary.Mean, summary.Maximum);
            if (options.MinRank) LowerRanks(effects, sorter.Descending(effects), summary.MinRank);
        }

        for (var gene = 0; gene < genes; gene++)
        {
            if (counts[gene] > 0) summary.Mean[gene] /= counts[gene];
            else summary.Minimum[gene] = summary.Mean[gene] = summary.Maximum[gene] = double.NaN;
            if (options.Median) summary.Median[gene] = Median.InPlace(byGene.AsSpan(gene * groups, counts[gene]));
        }
        return summary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tally(double[] effects, int[] counts, double[] least, double[] sums, double[] most)
    {
        for (var gene = 0; gene < effects.Length; gene++)
        {
            // Processors differ in their native minimum only on NaN and -0; adding zero turns -0 into 0.
            var effect = effects[gene] + 0.0;
            if (double.IsNaN(effect)) continue;
            counts[gene]++;
            sums[gene] += effect;
            least[gene] = double.MinNative(least[gene], effect);
            most[gene] = double.MaxNative(most[gene], effect);
        }
    }

    private static void LowerRanks(double[] effects, ReadOnlySpan<int> order, int[] best)
    {
        for (var rank = 0; rank < order.Length && !double.IsNaN(effects[order[rank]]); rank++)
            best[order[rank]] = Math.Min(best[order[rank]], rank + 1);
    }
}
