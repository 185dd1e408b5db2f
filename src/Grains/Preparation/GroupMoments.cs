using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation;

/// <summary>Each gene's moments in each group, from one pass. Markers and the genes of the fine level share it.</summary>
internal static class GroupMoments
{
    public static async Task<Artifact<GeneMoments>> RunAsync(JobContext job, Expression values, Groups groups) =>
        await job.RunAsync(
            new MergeMoments(
                await job.RunAllAsync(values.Blocks(groups.Count).Select(block => new BlockMoments(block, groups.Labels)))));
}

[Kind("block-moments", 1)]
internal sealed record BlockMoments(CellBlock Block, Artifact<Grouping> Groups) : BlockStep<GeneMoments>(Block)
{
    protected override GeneMoments Run(StepContext context)
    {
        var groups = context.Load(Groups);
        return GeneMoments.Compute(Block.Open(context), Block.Of(groups.Labels), groups.Groups);
    }
}

[Kind("merge-moments", 1)]
internal sealed record MergeMoments(Artifact<GeneMoments>[] Blocks) : GatherStep<GeneMoments>
{
    protected override GeneMoments Run(StepContext context) => GeneMoments.Merge(context.LoadEach(Blocks));
}
