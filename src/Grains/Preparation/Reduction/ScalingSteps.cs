using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Blocks;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>The design of all cells. Weights average 1 over the kept ones, so that variances keep their scale.</summary>
[Kind("make-design", 1)]
internal sealed record MakeDesign(
    Artifact<Grouping> Batches, bool Levels, BlockWeightOptions? Weights, Artifact<CellCovariates>? Covariates)
    : GatherStep<Design>
{
    protected override Design Run(StepContext context)
    {
        var batches = context.Load(Batches).Labels;
        var design = Levels
            ? Design.OfBlocks(Array.ConvertAll(batches, batch => Math.Max(batch, 0)))
            : Design.Mean(batches.Length);
        if (Covariates is not null) design = design.With(context.Load(Covariates).Values);
        if (Weights is null or { Policy: WeightPolicy.None }) return design;
        var weights = design.Weighing(batches, Weights).Weights;
        var mean = weights.Sum() / batches.Count(batch => batch >= 0);
        return mean > 0
            ? design with { Weights = Array.ConvertAll(weights, weight => weight / mean) }
            : throw new InputException("No batch is large enough to have any weight. Lower the first of --weight-bounds.");
    }
}

/// <summary>Part g holds the totals of group g on its own genes, if it has any.</summary>
[Kind("regress-block", 1)]
internal sealed record RegressBlock(
    CellBlock Block, Artifact<Grouping> Groups, Artifact<ChosenGenes>?[] Genes, Artifact<Design> Design)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var (values, members) = (Block.Open(context), Block.Members(context.Load(Groups)));
        foreach (var (group, genes) in Genes.Index())
        {
            if (genes is null) continue;
            var own = values.Subset(Axis.Rows, context.Load(genes).Genes).Subset(Axis.Columns, members[group]);
            context.SavePart(group, DesignTotals.Of(own, Block.Of(context.Load(Design), members[group])));
        }
        return new(Array.ConvertAll(members, cells => cells.Length));
    }
}

internal sealed record ScaledGenes(int[] Genes, GeneScaling Scaling);

/// <summary>From the blocks' totals, or without any from the genes' moments.</summary>
[Kind("fit-scaling", 1)]
internal sealed record FitScaling(
    Artifact<ChosenGenes> Genes, Artifact<DesignTotals>[] Totals, ScalingMode Mode, ScalingOptions Options)
    : GatherStep<ScaledGenes>
{
    protected override ScaledGenes Run(StepContext context)
    {
        var chosen = context.Load(Genes);
        var totals = Totals is [] ? null : DesignTotals.Merge(context.LoadEach(Totals));
        return new(
            chosen.Genes, Mode != ScalingMode.Unit ? GeneScaling.Of(totals?.Effects() ?? chosen.Means, chosen.Noise, Options)
            : totals is null ? GeneScaling.Of(chosen.Means, chosen.Deviations, Options)
            : GeneScaling.Fit(totals, Options));
    }
}

internal sealed record PieceSizes(int[] Cells, int[] Entries);

/// <summary>Standardises each group's cells on its own genes. Part g holds those of group g, if the block has any.</summary>
[Kind("scale-block", 1)]
internal sealed record ScaleBlock(
    CellBlock Block, Artifact<Grouping> Groups, Artifact<ScaledGenes>?[] Genes, Artifact<Design>? Design)
    : BlockStep<PieceSizes>(Block)
{
    protected override PieceSizes Run(StepContext context)
    {
        var (values, members) = (Block.Open(context), Block.Members(context.Load(Groups)));
        var entries = new int[Genes.Length];
        foreach (var (group, cells) in members.Index())
        {
            if (Genes[group] is not { } genes || cells is []) continue;
            var (rows, scaling) = context.Load(genes);
            var piece = ScaledCells.From(
                values.Subset(Axis.Rows, rows).Subset(Axis.Columns, cells), scaling,
                Design is null ? Numerics.Regression.Design.Mean(cells.Length) : Block.Of(context.Load(Design), cells));
            context.SavePart(group, piece);
            entries[group] = piece.Values.Length;
        }
        return new(Array.ConvertAll(members, cells => cells.Length), entries);
    }
}
