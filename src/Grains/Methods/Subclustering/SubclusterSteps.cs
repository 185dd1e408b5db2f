using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Methods.Subclustering;

/// <summary>Size factors with a mean of 1 in each group, so that a group's log values are on the scale of its counts.</summary>
[Kind("centre-in-groups", 1)]
internal sealed record CentreInGroups(Artifact<CellValues> Factors, Artifact<Grouping> Groups) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var factors = context.Load(Factors).Values[..];
        foreach (var cells in context.Load(Groups).Members().Where(cells => cells.Length > 0))
            foreach (var (cell, factor) in cells.Zip(SizeFactors.Centre(Arrays.Gather<double>(factors, cells))))
                factors[cell] = factor;
        return new(factors);
    }
}

/// <summary>Part 0 has the same genes, for scaling.</summary>
[Kind("choose-quick-genes", 1)]
internal sealed record ChooseQuickGenes(Artifact<GeneMoments> Moments, int Group) : GatherStep<QuickGenes>
{
    protected override QuickGenes Run(StepContext context)
    {
        var moments = context.Load(Moments);
        var genes = QuickCluster.Genes(moments.MeansOf(Group).ToArray(), moments.VariancesOf(Group));
        context.SavePart(0, new ChosenGenes(genes.Rows, genes.Means, Array.ConvertAll(genes.Rows, _ => 1.0)));
        return genes;
    }
}

[Kind("quick-components", 1)]
internal sealed record QuickComponents(Artifact<ScaledCells>[] Pieces, Artifact<QuickGenes> Genes) : ReplicateStep<Points>
{
    protected override Points Run(StepContext context) =>
        QuickCluster.Components([.. context.LoadEach(Pieces)], context.Load(Genes).Technical);
}

[Kind("walk-group", 1)]
internal sealed record WalkGroup(Artifact<Points> Points, int Neighbours) : ReplicateStep<Grouping>
{
    protected override Grouping Run(StepContext context)
    {
        var points = context.Load(Points);
        return Grouping.Of(WorkingMemory.With(Walktrap.Bytes(points.Count), () => QuickCluster.Cluster(points, Neighbours)));
    }
}
