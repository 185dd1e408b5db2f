using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.DropClust;

/// <summary>A count for each cell, or for each gene.</summary>
internal sealed record Tallies(int[] Counts);

[Kind("block-expressed", 1)]
internal sealed record BlockExpressed(CellBlock Block, Artifact<Grouping> Kept, DropClustFilters Filters)
    : BlockStep<Tallies>(Block)
{
    protected override Tallies Run(StepContext context) =>
        new(Filters.Expressed(Block.Open(context), Block.Members(context.Load(Kept))[0]));
}

[Kind("keep-expressing", 1)]
internal sealed record KeepExpressing(Artifact<Tallies>[] Blocks, Artifact<Grouping> Kept, DropClustFilters Filters)
    : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var passed = Filters.KeptCells(Arrays.Concat(context.LoadEach(Blocks).Select(block => block.Counts)));
        return Groups.Save(
            context, 0, context.Load(Kept).Nest([new(1, Array.ConvertAll(passed, pass => pass ? 0 : Grouping.None))]));
    }
}

[Kind("block-reach", 1)]
internal sealed record BlockReach(CellBlock Block, Artifact<Grouping> Kept, DropClustFilters Filters) : BlockStep<Tallies>(Block)
{
    protected override Tallies Run(StepContext context) =>
        new(Filters.Reach(Block.Open(context), Block.Members(context.Load(Kept))[0]));
}

[Kind("keep-reaching", 1)]
internal sealed record KeepReaching(Artifact<Tallies>[] Blocks, DropClustFilters Filters) : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context)
    {
        var genes = Filters.KeptGenes(context.LoadEach(Blocks).Select(block => block.Counts)
            .Aggregate((sum, more) => [.. sum.Zip(more, (a, b) => a + b)]));
        return genes.Length >= 2 ? new(genes) : throw new InputException(
            $"{genes.Length} genes have a count above {Filters.GeneCount} in more than {Filters.GeneCells} of the kept cells, "
            + "too few to cluster on. Lower --gene-min-count or --gene-min-cells.");
    }
}

/// <summary>Of all the block's cells; 0 for those that are not kept.</summary>
[Kind("block-gene-totals", 1)]
internal sealed record BlockGeneTotals(CellBlock Block, Artifact<Grouping> Kept, Artifact<GeneList> Genes)
    : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context)
    {
        var (reader, totals) =
            (Block.Open(context).Read(Axis.Columns, Extent.Of(context.Load(Genes).Rows)), new double[Block.Cells]);
        foreach (var cell in Block.Members(context.Load(Kept))[0]) totals[cell] = Rows.Sum(reader.Sparse(cell).Values);
        return new(totals);
    }
}

/// <summary>The cells that pass the filters and have a count in the kept genes, and the size factors of all cells.</summary>
internal sealed record ScaledCellSet(Groups Cells, Artifact<CellValues> Factors);

[Kind("scale-to-median", 1)]
internal sealed record ScaleToMedian(Artifact<CellValues>[] Blocks) : GatherStep<ScaledCellSet>
{
    protected override ScaledCellSet Run(StepContext context)
    {
        var totals = Arrays.Concat(context.LoadEach(Blocks).Select(block => block.Values));
        var cells = Groups.Save(context, 0, new(1, Array.ConvertAll(totals, total => total > 0 ? 0 : Grouping.None)));
        return cells.Sizes[0] >= DropClustWorkflow.FewestCells
            ? new(cells, context.SavePart(1, new CellValues(DropClustFilters.SizeFactors(totals))))
            : throw new InputException(
                $"Only {cells.Sizes[0]} cells pass dropClust's filters, and {DropClustWorkflow.FewestCells} are needed. "
                + "Widen --ql-th and --qh-th.");
    }
}

/// <summary>The genes that pass the filter, the score of each, and the variable ones.</summary>
internal sealed record DispersedGenes(Artifact<GeneList> Kept, Artifact<CellValues> Scores, Artifact<GeneList> Variable);

[Kind("rank-dispersion", 1)]
internal sealed record RankDispersion(Artifact<GeneMoments> Moments, Artifact<GeneList> Kept, int Count)
    : GatherStep<DispersedGenes>
{
    protected override DispersedGenes Run(StepContext context)
    {
        var (moments, genes) = (context.Load(Moments), context.Load(Kept).Rows);
        var scores = DispersionGenes.Scores(
            Arrays.Gather(moments.MeansOf(0), genes), Arrays.Gather<double>(moments.VariancesOf(0), genes));
        return new(
            Kept, context.SavePart(0, new CellValues(scores)),
            context.SavePart(1, new GeneList(Arrays.Gather<int>(genes, DispersionGenes.Choose(scores, Count)))));
    }
}
