using ScClust.Grains.Data;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Methods.Subclustering;

/// <summary>Size factors with a mean of 1 in each group, so that a group's log values are on the scale of its counts.</summary>
[Kind("centre-in-groups", 1)]
internal sealed record CentreInGroups(Artifact<CellValues> Factors, Artifact<Grouping> Groups) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new(SizeFactors.Centre(context.Load(Factors).Values, context.Load(Groups).Labels, BlockCentring.PerBlock));
}

/// <summary>Part 0 has the same genes, for scaling.</summary>
[Kind("choose-quick-genes", 1)]
internal sealed record ChooseQuickGenes(Artifact<GeneMoments> Moments, int Group) : GatherStep<QuickGenes>
{
    protected override QuickGenes Run(StepContext context)
    {
        var moments = context.Load(Moments);
        var genes = QuickCluster.Genes(moments.MeansOf(Group).ToArray(), moments.VariancesOf(Group));
        if (genes.Rows is not [])
            context.SavePart(0, new ScaledGenes(genes.Rows, GeneScaling.Of(genes.Means, [.. genes.Rows.Select(_ => 1.0)], QuickCluster.Scaling)));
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
