using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>A <see cref="ClusterInput"/> in the store.</summary>
internal sealed record StoredInput(
    Artifact<Observations>? Features = null, Artifact<DistanceMatrix>? Distances = null, Artifact<LabelMatrix>? Labels = null)
{
    public ClusterInput Open(StepContext context) => new(
        Features is null ? null : context.Load(Features), Distances is null ? null : context.Load(Distances),
        Labels is null ? null : context.Load(Labels).Columns);
}

/// <summary>Size factors that leave counts as they are.</summary>
[Kind("unit-sizes", 1)]
internal sealed record UnitSizes(int Cells) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) => new([.. Enumerable.Repeat(1.0, Cells)]);
}

/// <summary>The cells' values of the genes that pass a filter, or of all genes.</summary>
[Kind("filter-genes", 1)]
internal sealed record FilterGenes(GeneRuns Values, Reduction Reduction) : GatherStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var genes = Values.Open(context);
        var kept = Reduction.IsFilter ? Reduction.Keep(Reduction.Scores(genes)) : Arrays.Sequence(genes.Genes);
        if (kept.Length == 0)
            throw new InputException(
                $"No gene lies above the quantile {Reduction.Dims} of the filter. Give a number of genes instead.");
        var cells = Observations.Zeros(genes.Cells, kept.Length);
        genes.ForEach((gene, entries) =>
        {
            var feature = Array.BinarySearch(kept, gene);
            for (var i = 0; feature >= 0 && i < entries.Count; i++) cells.Row(entries.Indices[i])[feature] = entries.Values[i];
        });
        return cells;
    }
}

/// <summary>The principal components of all genes that vary among the cells that are in any group, each scaled.</summary>
[Kind("all-gene-components", 1)]
internal sealed record AllGeneComponents(Expression Values, Artifact<Grouping> Groups, Reduction Reduction)
    : GatherStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var groups = context.Load(Groups);
        var blocks = Values.Blocks().Select(block => (Block: block, Cells: GeneRuns.Chosen(block, groups)))
            .Where(own => own.Cells.Length > 0).Select(own => own.Block.Open(context).Subset(Axis.Columns, own.Cells));
        var moments = GeneMoments.Merge(blocks.Select(GeneMoments.Compute));
        var variances = moments.VariancesOf(0);
        int[] genes = [.. Enumerable.Range(0, variances.Length).Where(gene => variances[gene] > 0)];
        if (genes.Length is 0 or > ushort.MaxValue)
            throw new InputException(
                $"PCA takes 1 to {ushort.MaxValue:N0} genes that vary, and there are {genes.Length:N0}. Choose another "
                + "reduction.");
        var means = Arrays.Gather(moments.MeansOf(0), genes);
        var deviations = Array.ConvertAll(genes, gene => Math.Sqrt(variances[gene]));
        var scaling = new ScalingOptions(Cap: double.PositiveInfinity);
        return Observations.Of(
            Reduction.Components(
                [.. blocks.Select(block => ScaledCells.From(block.Subset(Axis.Rows, genes), means, deviations, scaling))]));
    }
}

/// <summary>Among points of the kept cells, those of the cells that are in any group.</summary>
[Kind("pick-points", 1)]
internal sealed record PickPoints(Artifact<Points> Points, Artifact<Grouping> Kept, Artifact<Grouping> Groups)
    : GatherStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var labels = Arrays.Gather<int>(context.Load(Groups).Labels, context.Load(Kept).Members()[0]);
        return Observations.Of(
            context.Load(Points).Subset([.. Enumerable.Range(0, labels.Length).Where(cell => labels[cell] >= 0)]));
    }
}
