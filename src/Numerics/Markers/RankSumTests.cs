using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Markers;

/// <summary>Seurat's FindAllMarkers: each group against all other cells. Arrays run by gene, then by group.</summary>
/// <param name="Groups">The number of groups.</param>
/// <param name="Scores">
/// Wilcoxon's statistic as a normal deviate, high if the group has more; NaN if either side has fewer than 3 cells. Over several
/// blocks it is van Elteren's.
/// </param>
/// <param name="Sums">Of the values with their logarithm undone.</param>
internal sealed record RankSumTests(int Groups, double[] Scores, double[] Sums)
{
    private const int FewestCells = 3;

    // Cells with the same count per total must tie, although their logarithms can differ in the last bit.
    private const double Rounding = 1e-13;

    public static RankSumTests Empty(int genes, int groups) =>
        new(groups, new double[genes * groups], new double[genes * groups]);

    /// <summary>Two-sided.</summary>
    public static double PValue(double score) => SpecialFunctions.Erfc(Math.Abs(score) / Constants.Sqrt2);

    /// <summary>Seurat's avg_log2FC between two means of unlogged values.</summary>
    public static double LogFoldChange(double own, double rest) =>
        (PortableMath.Log1P(own) - PortableMath.Log1P(rest)) / PortableMath.Ln2;

    /// <summary>Fills in one gene. The values are log(1 + x) in the given base, or x itself without one.</summary>
    public void Test(int gene, SortedGene sorted, int blocks, double? logBase)
    {
        var (ranks, sizes, ties) = Rank(sorted, blocks, logBase, Sums.AsSpan(gene * Groups, Groups));
        for (var group = 0; group < Groups; group++)
        {
            double excess = 0, variance = 0, own = 0, rest = 0;
            for (var block = 0; block < blocks; block++)
            {
                double n = sizes[block], inside = sorted.Cells[group * blocks + block];
                if (inside == 0 || inside == n) continue;
                (own, rest) = (own + inside, rest + n - inside);
                excess += (ranks[group * blocks + block] - inside * (n + 1) / 2) / (n + 1);
                variance += inside * (n - inside) / 12 / (n + 1) * (1 - ties[block] / (n * n * n - n));
            }
            var beyond = Math.Max(0, Math.Abs(excess) - (blocks == 1 ? 0.5 / (sizes[0] + 1) : 0));
            Scores[gene * Groups + group] = Math.Min(own, rest) < FewestCells ? double.NaN
                : variance > 0 ? Math.Sign(excess) * beyond / Math.Sqrt(variance)
                : 0;
        }
    }

    /// <summary>Each stratum's sum of ranks within its block; each block's size, and its sum of t³ - t over ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Ranks, double[] Sizes, double[] Ties) Rank(
        SortedGene sorted, int blocks, double? logBase, Span<double> sums)
    {
        var values = sorted.Values;
        var strata = sorted.Groups;
        double[] ranks = new double[sorted.Cells.Length], passed = new double[blocks], ties = new double[blocks];
        var (tied, scale) = (new double[blocks], PortableMath.Log(logBase ?? 1));
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            var value = values[end++];
            if (strata[start] == SortedGene.AllZeros)
            {
                for (var each = 0; each < ranks.Length; each++) tied[each % blocks] += sorted.Zeros[each];
                for (var each = 0; each < ranks.Length; each++) ranks[each] += sorted.Zeros[each] * MeanRank(each % blocks);
                for (var block = 0; block < blocks; block++) Close(block);
                continue;
            }
            while (end < values.Length && values[end] - value <= Rounding * Math.Abs(value)) end++;
            var unlogged = logBase is null ? value : PortableMath.Exp(value * scale) - 1;
            foreach (var stratum in strata[start..end]) tied[stratum % blocks]++;
            foreach (var stratum in strata[start..end])
            {
                var (group, block) = Math.DivRem(stratum, blocks);
                ranks[stratum] += MeanRank(block);
                sums[group] += unlogged;
            }
            foreach (var stratum in strata[start..end]) Close(stratum % blocks);
        }
        return (ranks, passed, ties);

        double MeanRank(int block) => passed[block] + (tied[block] + 1) / 2;

        void Close(int block)
        {
            var run = tied[block];
            (ties[block], passed[block], tied[block]) = (ties[block] + (run * run * run - run), passed[block] + run, 0);
        }
    }
}
