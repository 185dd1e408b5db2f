using ScClust.Formats.Inputs;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Blocks;
using ScClust.Numerics.Genes;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>The words of <c>--gene-ranking</c>.</summary>
internal enum GeneRanking
{
    Trend = 0,
    Vst = 1,
}

internal sealed record GeneOptions
{
    /// <summary>By default the trend's, or the normalisation's own.</summary>
    public GeneRanking? Ranking { get; init; }

    /// <summary>By default 2,000, or the normalisation's own number.</summary>
    public int? Count { get; init; }

    /// <summary>The user's genes, in place of any ranking.</summary>
    public string[]? List { get; init; }

    /// <summary>Every gene that varies, in place of any ranking. With no trend, they cannot be scaled by their noise.</summary>
    public bool All { get; init; }

    public VarianceTrendOptions Trend { get; init; } = new();
}

/// <summary>Candidates, best first, and the score of every gene if they were ranked by one.</summary>
internal sealed record RankedGenes(int[] Genes, string ScoreName, double[] Scores)
{
    public static RankedGenes By(string name, double[] scores) => new(VariableGenes.Highest(scores, scores.Length), name, scores);
}

/// <summary>Genes chosen for PCA, ascending, with their means and the deviations of their values and of their noise.</summary>
internal sealed record ChosenGenes(int[] Genes, double[] Means, double[] Deviations, double[] Noise);

internal static class GeneChoice
{
    public const int UsualCount = 2000;

    /// <summary>
    /// The genes of each wanted group; null where none varies. For the kept cells as a whole they are chosen batch by batch, and
    /// parts 0 and 1 hold the <see cref="VarianceModel"/>, if there is one, and the <see cref="RankedGenes"/>.
    /// </summary>
    public static Task<Artifact<ChosenGenes>?[]> RunAsync(JobContext job, Prepared cells, Groups groups, int[] wanted) =>
        job.StageAsync("Variable genes", async job =>
        {
            var (options, residuals, whole) = (cells.Options.Genes, cells.Genes.Residuals, groups.Labels == cells.Kept.Labels);
            var blocks = whole && cells.Batches is { } batches ? batches.Cells : groups;
            var count = options is { List: null, All: false } ? options.Count ?? residuals?.Genes ?? UsualCount : ushort.MaxValue;
            var moments = residuals is null ? await GroupMoments.RunAsync(job, cells.Through(cells.Genes.Values), blocks) : null;
            var shared = options.List is { } list
                ? await job.RunAsync(new FindListedGenes(cells.Data.GeneNames, list))
                : residuals?.Ranking;
            var own = options is { List: null, Ranking: GeneRanking.Vst }
                ? await VstRanking.RunAsync(job, cells.Counts(), blocks)
                : null;
            if (own is not null && whole) shared = own is [var only] ? only : await job.RunAsync(new ShareRankings(own, count));

            var genes = new Artifact<ChosenGenes>?[groups.Count];
            await Task.WhenAll(wanted.Select(async group =>
            {
                var chosen = await job.RunAsync(new ChooseGenes(
                    moments, whole ? null : group, whole ? shared : own?[group] ?? shared, count,
                    cells.Data.Values == ValueKind.Scaled || options.All ? null : options.Trend,
                    cells.Options.Batch?.Weights ?? new()));
                if ((await job.LoadAsync(chosen)).Genes.Length > 0) genes[group] = chosen;
            }));
            return genes;
        });
}

/// <summary>Part 0 is a <see cref="Supplement"/> with the names that match nothing, and part 1 the rows alone.</summary>
[Kind("find-listed-genes", 2)]
internal sealed record FindListedGenes(Artifact<GeneNames> Names, string[] List, string Option = "--gene-list")
    : GatherStep<RankedGenes>
{
    protected override RankedGenes Run(StepContext context)
    {
        var (names, warnings) = (context.Load(Names), new List<string>());
        var rows = new NamedGenes(Option, List).Rows(new(names.Ids, names.Symbols), warnings);
        context.SavePart(0, Supplement.Warning(warnings));
        context.SavePart(1, new GeneList(rows));
        return new(rows, "", []);
    }
}

/// <param name="Moments">Of the values; null for residuals, which are on the scale of their noise already.</param>
/// <param name="Group">Of the moments; null to average over all of them as blocks.</param>
/// <param name="Ranking">By default, by the variance above the trend.</param>
/// <param name="Count">The most genes.</param>
/// <param name="Trend">Null for values that are scaled already, which are ranked by their variance.</param>
/// <param name="Weights">Of the blocks.</param>
[Kind("choose-genes", 1)]
internal sealed record ChooseGenes(
    Artifact<GeneMoments>? Moments, int? Group, Artifact<RankedGenes>? Ranking, int Count, VarianceTrendOptions? Trend,
    BlockWeightOptions Weights) : GatherStep<ChosenGenes>
{
    protected override ChosenGenes Run(StepContext context)
    {
        var model = Moments is null ? null : Model(context.Load(Moments));
        var ranked = Ranking is not null ? context.Load(Ranking)
            : new(Trend is null
                ? VariableGenes.Highest(model!.Variances, Count)
                : VariableGenes.AboveTrend(model!, Count), "", []);
        int[] genes = [.. ranked.Genes.Where(gene => model is null || model.Variances[gene] > 0).Take(Count).Order()];
        if (Group is null) context.SavePart(1, ranked);
        if (model is null) return new(genes, new double[genes.Length], [], Array.ConvertAll(genes, _ => 1.0));
        if (Group is null) context.SavePart(0, model);

        // The trend's deviation gives noise a variance of 1 in every gene, while a marker keeps its excess.
        return new(
            genes, Arrays.Gather<double>(model.Means, genes), Array.ConvertAll(genes, gene => Math.Sqrt(model.Variances[gene])),
            Array.ConvertAll(genes, gene => Math.Sqrt(model.Fitted[gene] > 0 ? model.Fitted[gene] : model.Variances[gene])));
    }

    private VarianceModel Model(GeneMoments moments) => VarianceModel.Fit(
        Group is null ? moments : moments.Pool([.. moments.Cells.Select((_, group) => group == Group ? 0 : -1)], 1),
        Trend ?? new(MinimumMean: double.PositiveInfinity), Weights);
}
