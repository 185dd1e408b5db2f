using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>Seurat's vst, in each group.</summary>
internal static class VstRanking
{
    public static async Task<Artifact<RankedGenes>[]> RunAsync(JobContext job, Expression counts, Groups groups)
    {
        var moments = await GroupMoments.RunAsync(job, counts, groups);
        var fits = await job.RunAllAsync(groups.Sizes.Select((_, group) => new FitVst(moments, group)));
        var excess =
            await job.RunAllAsync(counts.Blocks(groups.Count).Select(block => new ClipBlock(block, groups.Labels, fits)));
        return await job.RunAllAsync(fits.Select((fit, group) => new RankByVst(fit, excess, group)));
    }
}

[Kind("fit-vst", 1)]
internal sealed record FitVst(Artifact<GeneMoments> Counts, int Group) : GatherStep<Vst>
{
    protected override Vst Run(StepContext context) => Vst.Fit(context.Load(Counts), Group, new());
}

/// <summary>A row of genes for each group; empty where the block has none of its cells.</summary>
internal sealed record ClippedExcess(double[][] Groups);

[Kind("clip-block", 1)]
internal sealed record ClipBlock(CellBlock Block, Artifact<Grouping> Groups, Artifact<Vst>[] Fits)
    : BlockStep<ClippedExcess>(Block)
{
    protected override ClippedExcess Run(StepContext context)
    {
        var counts = Block.Open(context);
        return new([.. Block.Members(context.Load(Groups)).Zip(
            Fits, (cells, fit) => cells is [] ? [] : context.Load(fit).ClippedExcess(counts.Subset(Axis.Columns, cells)))]);
    }
}

[Kind("rank-by-vst", 1)]
internal sealed record RankByVst(Artifact<Vst> Fit, Artifact<ClippedExcess>[] Blocks, int Group) : GatherStep<RankedGenes>
{
    protected override RankedGenes Run(StepContext context) => RankedGenes.By(
        "standardised_variance",
        context.Load(Fit).StandardisedVariances(
            context.LoadEach(Blocks).Select(block => block.Groups[Group]).Where(own => own is not [])));
}

[Kind("share-rankings", 1)]
internal sealed record ShareRankings(Artifact<RankedGenes>[] Batches, int Count) : GatherStep<RankedGenes>
{
    protected override RankedGenes Run(StepContext context) =>
        new(VariableGenes.Shared([.. context.LoadEach(Batches).Select(own => own.Genes.Take(Count).ToArray())], Count), "", []);
}
