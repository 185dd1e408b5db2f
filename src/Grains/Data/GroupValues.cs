using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Data;

/// <summary>The cells of one group, in a piece from each block that has any, for work that needs them all at once.</summary>
internal sealed record GroupValues(Artifact<PackedColumns>[] Pieces)
{
    public static async Task<GroupValues[]> SplitAsync(JobContext job, Expression values, Groups groups)
    {
        var blocks = await job.RunAllAsync(values.Blocks().Select(block => new SplitBlock(block, groups.Labels)));
        var counts = await Task.WhenAll(blocks.Select(job.LoadAsync));
        return [.. groups.Sizes.Select((_, group) => new GroupValues(
            [.. blocks.Where((_, block) => counts[block].Cells[group] > 0).Select(block => block.Part<PackedColumns>(group))]))];
    }

    public Matrix Open(StepContext context) =>
        context.LoadEach(Pieces).Select(piece => piece.AsMatrix()).ToArray().Bind(Axis.Columns);
}

/// <summary>Part g holds the block's cells of group g, if it has any.</summary>
[Kind("split-block", 1)]
internal sealed record SplitBlock(CellBlock Block, Artifact<Grouping> Groups) : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var (values, members) = (Block.Open(context), Block.Members(context.Load(Groups)));
        foreach (var (group, cells) in members.Index())
            if (cells is not []) context.SavePart(group, PackedColumns.Of(values.Subset(Axis.Columns, cells)));
        return new(Array.ConvertAll(members, cells => cells.Length));
    }
}
