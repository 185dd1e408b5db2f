using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation;

/// <summary>Cells as points whose coordinates are their values.</summary>
internal static class FeaturePoints
{
    private const long MostValues = 1L << 30;

    /// <summary>The points of each wanted group.</summary>
    public static async Task<Artifact<Points>[]> RunAsync(JobContext job, Expression values, Groups groups, int[] wanted)
    {
        if ((long)values.Genes * groups.Sizes.Max() > MostValues)
            throw new InputException(
                $"{groups.Sizes.Max():N0} cells with {values.Genes:N0} features each exceed the {MostValues:N0} values that "
                + "are clustered "
                + "as given. Reduce them to fewer features first.");
        var blocks = await job.RunAllAsync(values.Blocks(groups.Count).Select(block => new BlockPoints(block, groups.Labels)));
        return await Task.WhenAll(
            wanted.Select(group => JoinPoints.RunAsync(job, [.. blocks.Select(block => block.Part<Points>(group))])));
    }

    /// <summary>The points of the only group, a piece for each block.</summary>
    public static async Task<PointRun[]> InPiecesAsync(JobContext job, Expression values, Groups group)
    {
        var blocks = await job.RunAllAsync(values.Blocks().Select(block => new BlockPoints(block, group.Labels)));
        var counts = await Task.WhenAll(blocks.Select(job.LoadAsync));
        return PointRun.Of(blocks.Select(block => block.Part<Points>(0)), counts.Select(count => count.Cells[0]));
    }
}

/// <summary>Part g holds the block's cells of group g.</summary>
[Kind("block-points", 1)]
internal sealed record BlockPoints(CellBlock Block, Artifact<Grouping> Groups) : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var (values, members) = (Block.Open(context), Block.Members(context.Load(Groups)));
        for (var group = 0; group < members.Length; group++) context.SavePart(group, Points.OfColumns(values, members[group]));
        return new(Array.ConvertAll(members, cells => cells.Length));
    }
}

[Kind("join-points", 1)]
internal sealed record JoinPoints(Artifact<Points>[] Parts) : GatherStep<Points>
{
    public static async Task<Artifact<Points>> RunAsync(JobContext job, Artifact<Points>[] parts) =>
        parts is [var only] ? only : await job.RunAsync(new JoinPoints(parts));

    protected override Points Run(StepContext context) => Points.Concat([.. context.LoadEach(Parts)]);
}
