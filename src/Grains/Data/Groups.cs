using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Data;

/// <summary>
/// Groups of cells as a workflow sees them: the labels stay in the store, and the sizes are at hand for planning.
/// </summary>
internal sealed record Groups(Artifact<Grouping> Labels, int[] Sizes)
{
    public int Count => Sizes.Length;

    /// <summary>Publishes labels as a part of the running step.</summary>
    public static Groups Save(StepContext context, int part, Grouping labels) =>
        new(context.SavePart(part, labels), labels.Sizes());
}

/// <summary>How many cells of each group a block has.</summary>
internal sealed record GroupCounts(int[] Cells);

/// <summary>
/// Divides each group as its own clustering says, and gives the parts as labels of all cells. Null leaves a group whole.
/// </summary>
[Kind("nest-groups", 1)]
internal sealed record NestGroups(Artifact<Grouping> Outer, Artifact<Grouping>?[] Inner) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) =>
        Groups.Save(context, 0, context.Load(Outer).Nest([.. Inner.Select(inner => inner is null ? null : context.Load(inner))]));
}
