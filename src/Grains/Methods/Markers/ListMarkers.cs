using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Markers;

namespace ScClust.Grains.Methods.Markers;

/// <summary>All that was measured of the genes.</summary>
/// <param name="Moments">Of the strata.</param>
/// <param name="Ranks">The results of <see cref="RankGenes"/>, in the order of the genes.</param>
/// <param name="RunLength">The groups in each of their parts.</param>
/// <param name="Options">How groups are compared.</param>
/// <param name="Groups">Their names.</param>
/// <param name="Genes">The genes' names.</param>
/// <param name="HasFoldChanges">Whether the values are amounts, or logarithms of amounts.</param>
internal sealed record MarkerEvidence(
    Artifact<GeneMoments> Moments, Artifact<RankSumTests>[] Ranks, int RunLength, MarkerOptions Options, string[] Groups,
    Artifact<GeneNames> Genes, bool HasFoldChanges);

/// <summary>A group's first genes, and whether any other group could be compared with it.</summary>
internal sealed record LeadingMarkers(string[] Genes, bool Compared);

/// <summary>Part 0 holds one group's rows of markers.tsv, and part 1 those of pairwise.tsv.</summary>
[Kind("list-markers", 1)]
internal sealed record ListMarkers(MarkerEvidence Evidence, MarkerListing Listing, int Group) : ReplicateStep<LeadingMarkers>
{
    private const int Digits = 7, Leading = 5;

    // In the order of MarkerRanking.
    private static readonly string[] Effects = ["cohens_d", "auc", "log_fold_change", "delta_detected"];

    protected override LeadingMarkers Run(StepContext context)
    {
        var (moments, names, options) = (context.Load(Evidence.Moments), context.Load(Evidence.Genes), Evidence.Options);
        var (pairwise, rest) = (Pairwise(context, moments), AgainstRest.Of(context, Evidence, moments, Group));
        var summaries = Array.ConvertAll(pairwise, effects => EffectSummariser.Summarise(
            moments.Genes, effects.Length, Group, (other, into) => effects[other].CopyTo(into), new()));
        var scores = Listing.Ranking == MarkerRanking.Wilcoxon ? rest.Scores : summaries[(int)Listing.Ranking].Mean;
        int[] genes = [.. TopGenes.Rank(scores, scores.Length).Where(
            gene => rest.Passes(gene, Listing)).Take(Listing.Top ?? int.MaxValue)];

        Column Of(string name, double[] all) => Column.Significant(name, Arrays.Gather<double>(all, genes), Digits);
        Column[] columns =
        [
            Label("cluster", Group, genes.Length), ResultTables.Numbers("rank", genes.Length),
            .. StepValues.GeneColumns(names, genes),
            .. Effects.Zip(summaries, (name, own) => Of(name, own.Mean)),
            Of("mean", options.Average(moments.Cells, Group, stratum => moments.MeansOf(stratum).ToArray())),
            Of("detected", options.Average(moments.Cells, Group, moments.DetectedSharesOf)),
            Of("p_value", rest.PValues), Of("p_adjusted", Array.ConvertAll(rest.PValues, p => Math.Min(1, p * moments.Genes))),
            Of("avg_log2fc", rest.FoldChanges), Of("pct_1", rest.Shares), Of("pct_2", rest.OtherShares),
            .. Effects.Zip(summaries).SelectMany(effect => new[]
            {
                Of($"min_{effect.First}", effect.Second.Minimum), Of($"median_{effect.First}", effect.Second.Median),
                Of($"max_{effect.First}", effect.Second.Maximum),
                Column.Whole($"min_rank_{effect.First}", Arrays.Gather<int>(effect.Second.MinRank, genes)),
            }),
        ];
        context.SavePart(0, TableRows.Of(columns, first: Group == 0));
        if (Listing.Pairwise) context.SavePart(1, PairRows(pairwise, names, genes));
        return new(
            [.. genes.Take(Leading).Select(gene => names.Symbols[gene])],
            !summaries[(int)MarkerRanking.Auc].Mean.All(double.IsNaN));
    }

    /// <summary>By effect, then by other group, then by gene.</summary>
    private double[][][] Pairwise(StepContext context, GeneMoments moments)
    {
        var (others, (part, place)) = (Arrays.Sequence(Evidence.Groups.Length), Math.DivRem(Group, Evidence.RunLength));
        var (areas, gene) = (Array.ConvertAll(others, _ => new double[moments.Genes]), 0);
        foreach (var rows in context.LoadEach(Evidence.Ranks.Select(ranks => ranks.Part<AucRows>(part))))
            for (var at = place * others.Length; at < rows.Values.Length; at += rows.Firsts * others.Length, gene++)
                foreach (var other in others) areas[other][gene] = rows.Values[at + other];
        return [Of(Effect.CohensD), areas, Of(Effect.LogFoldChange), Of(Effect.DeltaDetected)];

        double[][] Of(Effect effect) =>
            Array.ConvertAll(others, other => MomentEffects.Pairwise(moments, effect, Group, other, Evidence.Options));
    }

    private TableRows PairRows(double[][][] pairwise, GeneNames names, int[] genes) => new(Arrays.Concat(
        Enumerable.Range(0, Evidence.Groups.Length).Where(other => other != Group).Select(other => TableRows.Of(
        [
            Label("cluster", Group, genes.Length), Label("other", other, genes.Length), .. StepValues.GeneColumns(names, genes),
            .. Effects.Zip(pairwise, (name, own) => Column.Significant(name, Arrays.Gather<double>(own[other], genes), Digits)),
        ], first: (Group, other) == (0, 1)).Text)));

    private Column Label(string heading, int group, int rows) =>
        Column.Text(heading, [.. Enumerable.Repeat(Evidence.Groups[group], rows)]);
}

/// <summary>Seurat's view of a group: against all other cells together.</summary>
internal sealed record AgainstRest(double[] Scores, double[] PValues, double[] FoldChanges, double[] Shares, double[] OtherShares)
{
    public static AgainstRest Of(StepContext context, MarkerEvidence evidence, GeneMoments strata, int group)
    {
        var sides = strata.Pool([.. strata.Cells.Select((_, at) => at / evidence.Options.Blocks == group ? 0 : 1)], 2);
        List<double> scores = [], changes = [];
        foreach (var tests in context.LoadEach(evidence.Ranks))
        {
            scores.AddRange(tests.Scores.Chunk(tests.Groups).Select(own => own[group]));
            changes.AddRange(tests.Sums.Chunk(tests.Groups).Select(sums => !evidence.HasFoldChanges
                ? double.NaN
                : RankSumTests.LogFoldChange(sums[group] / sides.Cells[0], (sums.Sum() - sums[group]) / sides.Cells[1])));
        }
        return new([.. scores], [.. scores.Select(RankSumTests.PValue)], [.. changes], Shares(0), Shares(1));

        double[] Shares(int side) => Array.ConvertAll(sides.DetectedSharesOf(side), share => Math.Round(share, 3));
    }

    public bool Passes(int gene, MarkerListing limits) =>
        Math.Max(Shares[gene], OtherShares[gene]) >= limits.MinShare
        && Math.Abs(Shares[gene] - OtherShares[gene]) >= limits.MinShareDifference
        && !((limits.OnlyPositive ? FoldChanges[gene] : Math.Abs(FoldChanges[gene])) < limits.MinFoldChange);
}
