using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Integration.Spectra;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Preparation.Batches;

[Kind("cluster-batch", 1)]
internal sealed record ClusterBatch(BatchPoints Points, BatchClustering Options, long Seed) : ReplicateStep<Grouping>
{
    protected override Grouping Run(StepContext context)
    {
        var points = Points.Open(context);
        var graph = SharedNeighbours.Build(
            NearestNeighbours.Find(points, new(Math.Min(Options.Neighbours, points.Count - 1), Seed)), EdgeWeights.Jaccard,
            SharedNeighbours.SeuratPrune, withSelf: false);
        return Grouping.Of(Options.Method == BatchClusterer.Walktrap
            ? WorkingMemory.With(Walktrap.Bytes(points.Count), () => Walktrap.Cluster(graph))
            : ModularityClustering.Cluster(graph, new(Resolution: Options.Resolution), Seed));
    }
}

/// <summary>The user's labels of one batch's cells.</summary>
[Kind("label-batch", 1)]
internal sealed record LabelBatch(Artifact<Grouping> Labels, Artifact<Grouping> Batches, int Batch) : GatherStep<Grouping>
{
    protected override Grouping Run(StepContext context) =>
        Grouping.BySize(Arrays.Gather<int>(context.Load(Labels).Labels, context.Load(Batches).Members()[Batch]));
}

/// <summary>The means of a batch's clusters, or their classifier.</summary>
[Kind("describe-batch", 1)]
internal sealed record DescribeBatch(
    GroupValues Values, BatchPoints Points, Artifact<Grouping> Clusters, SpectrumOptions Options, TrainingOptions Training,
    long Seed, int Batch)
    : ReplicateStep<SpectrumBlock>
{
    protected override SpectrumBlock Run(StepContext context)
    {
        var (values, clusters) = (Values.Open(context), context.Load(Clusters));
        if (!Options.Classifies())
            return new([.. GeneMoments.Compute(values, clusters.Labels, clusters.Groups).Means.Chunk(values.Rows)], []);
        var random = new SeededRandom(Seed, "spectrum training", Batch);
        var (rows, labels, classes) = TrainingRows.Of(values, Points.Open(context), clusters, Training, random);
        return classes < 2 ? new([], [])
            : Options.Type == SpectrumType.Lasso ? Classifiers.Lasso(rows, labels, classes, random)
            : Classifiers.Ridge(rows, labels, classes);
    }
}

/// <summary>
/// Part 0 is a <see cref="Supplement"/> that names the batches that are no reference. Null stands for a small one.
/// </summary>
[Kind("assemble-spectrum", 1)]
internal sealed record AssembleSpectrum(
    Artifact<SpectrumBlock>?[] Batches, string[] Names, SpectrumOptions Options, int FewestCells, int FewestClusters)
    : GatherStep<SpectrumModel>
{
    protected override SpectrumModel Run(StepContext context)
    {
        var blocks = Array.ConvertAll(Batches,
            own => own is not null && context.Load(own) is var block && block.Rows.Length >= FewestClusters ? block : null);
        var rule = $"{FewestCells} cells and {FewestClusters} clusters";
        if (blocks.All(block => block is null))
            throw new InputException(
                $"No batch has the {rule} that a reference of the spectrum needs. "
                + "Lower --css-min-cells or --css-min-clusters, or use "
                + "--integrate residual.");
        string[] dropped = [.. Names.Where((_, batch) => blocks[batch] is null).Select(InputFile.Quote)];
        context.SavePart(0, Supplement.Warning(dropped is [] ? [] :
            [$"These batches lack the {rule} of a reference, so a type found only there may be missed: "
                + $"{string.Join(", ", dropped.Take(20))}."]));
        return new(Options, [.. blocks.OfType<SpectrumBlock>()], []);
    }
}

[Kind("multiply-columns", 1)]
internal sealed record MultiplyColumns(CellBlock Block, Artifact<Grouping> Kept, Artifact<SpectrumModel> Model)
    : BlockStep<ColumnMerging>(Block)
{
    protected override ColumnMerging Run(StepContext context) =>
        ColumnMerging.Of(
            context.Load(Model).Project(Block.Open(context).Subset(Axis.Columns, Block.Members(context.Load(Kept))[0])).Spectra);
}

[Kind("merge-columns", 1)]
internal sealed record MergeColumns(Artifact<SpectrumModel> Model, Artifact<ColumnMerging>[] Blocks, MergeOptions Options)
    : GatherStep<SpectrumModel>
{
    protected override SpectrumModel Run(StepContext context) =>
        context.Load(Model) with
        {
            ColumnGroups = context.LoadEach(Blocks).Aggregate((sum, block) => sum.Plus(block)).Groups(Options),
        };
}

/// <summary>
/// Part 0 holds the block's spectra, empty for filtered cells. The result counts the kept cells that are constant.
/// </summary>
[Kind("project-block", 1)]
internal sealed record ProjectBlock(CellBlock Block, Artifact<Grouping> Kept, Artifact<SpectrumModel> Model)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var kept = new Grouping(1, Block.Of(context.Load(Kept).Labels));
        var (spectra, constant) = context.Load(Model).Project(Block.Open(context).Subset(Axis.Columns, kept.Members()[0]));
        var points =
            new Points(spectra.Features, [.. spectra.Values.Select(value => (float)value), .. new float[spectra.Features]]);
        context.SavePart(0,
            PackedColumns.Of(points.AsMatrix().Subset(Axis.Columns, kept.Spread(Arrays.Sequence(spectra.Count), spectra.Count))));
        return new([constant]);
    }
}
