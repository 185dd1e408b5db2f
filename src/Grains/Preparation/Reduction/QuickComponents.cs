using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>The components of <see cref="QuickCluster"/>, for each group on its own.</summary>
internal static class QuickComponents
{
    /// <summary>Null for a group whose size is given as 0, or that has no genes above the trend.</summary>
    public static async Task<Artifact<Points>?[]> RunAsync(JobContext job, Expression values, Groups groups)
    {
        values = await CentredAsync(job, values, groups);
        var moments = await GroupMoments.RunAsync(job, values, groups);
        var (genes, pieces) = await ScaleAsync(job, values, groups, group => new ChooseQuickGenes(moments, group));
        return await Task.WhenAll(
            genes.Select(
                async (own, group) => own is null ? null : await job.RunAsync(new FitQuickComponents(pieces[group], own))));
    }

    /// <summary>With size factors of mean 1 in each group, so that its log values are on the scale of its counts.</summary>
    public static async Task<Expression> CentredAsync(JobContext job, Expression values, Groups groups)
    {
        return values with { Normaliser = await CentreAsync(values.Normaliser) };

        async Task<Normaliser> CentreAsync(Normaliser given) => given switch
        {
            LogOfScaled logs =>
                logs with { SizeFactors = await job.RunAsync(new CentreInGroups(logs.SizeFactors, groups.Labels)) },
            OnRows rows => rows with { Then = await CentreAsync(rows.Then) },
            _ => given,
        };
    }

    /// <summary>Each group's genes, null if it has none, and its cells centred on them.</summary>
    public static async Task<(Artifact<QuickGenes>?[] Genes, Artifact<ScaledCells>[][] Pieces)> ScaleAsync(
        JobContext job, Expression values, Groups groups, Func<int, QuickGeneStep> choose)
    {
        var genes = await Task.WhenAll(groups.Sizes.Select(async (size, group) =>
        {
            var chosen = size == 0 ? null : await job.RunAsync(choose(group));
            return chosen is not null && (await job.LoadAsync(chosen)).Rows.Length > 0 ? chosen : null;
        }));
        var rows = Array.ConvertAll(genes, own => own?.Part<ScaledGenes>(0));
        var blocks = await job.RunAllAsync(
            values.Blocks(groups.Count).Select(block => new ScaleBlock(block, groups.Labels, rows, Design: null)));
        var counts = await Task.WhenAll(blocks.Select(job.LoadAsync));
        return (genes, [.. genes.Select((_, group) =>
            blocks.Where((_, block) => counts[block].Cells[group] > 0)
                .Select(block => block.Part<ScaledCells>(group)).ToArray())]);
    }
}

[Kind("centre-in-groups", 1)]
internal sealed record CentreInGroups(Artifact<CellValues> Factors, Artifact<Grouping> Groups) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new(SizeFactors.Centre(context.Load(Factors).Values, context.Load(Groups).Labels, BlockCentring.PerBlock));
}

/// <summary>Chooses one group's genes. Part 0 has the same genes, for scaling.</summary>
internal abstract record QuickGeneStep(Artifact<GeneMoments> Moments, int Group) : GatherStep<QuickGenes>
{
    protected abstract QuickGenes Choose(double[] means, double[] variances);

    protected sealed override QuickGenes Run(StepContext context)
    {
        var moments = context.Load(Moments);
        var genes = Choose(moments.MeansOf(Group).ToArray(), moments.VariancesOf(Group));
        if (genes.Rows is not [])
            context.SavePart(
                0,
                new ScaledGenes(genes.Rows, GeneScaling.Of(genes.Means, [.. genes.Rows.Select(_ => 1.0)], QuickCluster.Scaling)));
        return genes;
    }
}

[Kind("choose-quick-genes", 1)]
internal sealed record ChooseQuickGenes(Artifact<GeneMoments> Moments, int Group) : QuickGeneStep(Moments, Group)
{
    protected override QuickGenes Choose(double[] means, double[] variances) => QuickCluster.Genes(means, variances);
}

[Kind("quick-components", 1)]
internal sealed record FitQuickComponents(Artifact<ScaledCells>[] Pieces, Artifact<QuickGenes> Genes) : ReplicateStep<Points>
{
    protected override Points Run(StepContext context) =>
        QuickCluster.Components([.. context.LoadEach(Pieces)], context.Load(Genes).Technical);
}
