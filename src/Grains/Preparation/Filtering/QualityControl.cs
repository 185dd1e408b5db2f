using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>
/// Measures and filters, in Seurat's order: the fewest features, then the fewest cells, then the rest on what is left.
/// </summary>
internal static class QualityControl
{
    public static Task<Quality> RunAsync(JobContext job, Dataset data, PreparationOptions options) =>
        job.StageAsync("Quality control", async job =>
        {
            var filters = options.Filters;
            var sorted = await job.RunAsync(new SortFeatures(data.GeneNames, filters.MitoGenes, filters.ControlAntibodies));
            var rows = await job.LoadAsync(sorted);
            Expression On(Artifact<GeneList>? genes) => data.Raw() with { Normaliser = OnRows.Of(genes, new AsGiven()) };
            Task<Artifact<RnaMetrics>[]> MeasureAsync(Artifact<GeneList>? genes) =>
                job.RunAllAsync(On(genes).Blocks().Select(block => new MeasureCells(block, sorted)));
            Task<Artifact<TagMetrics>[]> TagsAsync(int[] tags, bool guides) =>
                job.RunAllAsync(tags is [] ? [] : data.Raw().Blocks().Select(block => new MeasureTags(block, sorted, guides)));

            var (genes, metrics, rich) = (rows.Genes, await MeasureAsync(rows.Genes), default(Groups));
            if (filters.MinCells > 0)
            {
                rich = await job.FetchAsync(new RichCells(metrics, filters.MinFeatures ?? 0));
                genes = await job.RunAsync(new CommonGenes(
                    await GroupMoments.RunAsync(job, On(genes), rich), filters.MinCells, "Lower --min-cells or --min-features."));
                metrics = await MeasureAsync(genes);
            }
            var batches = options.Batch is { } batch
                ? await job.FetchAsync(ReadFactor.Of(data, batch.Column, "--batch", null))
                : null;
            var coding =
                filters.Quartiles?.CodingGenes is { } ids ? await job.RunAsync(new RowsOfIds(data.GeneNames, ids)) : null;
            var measures = new Measures(
                sorted, metrics, await TagsAsync(rows.Antibodies, guides: false), await TagsAsync(rows.Guides, guides: true),
                rich?.Labels)
            {
                Makeup = await job.RunAllAsync(filters.Quartiles is null ? [] : On(genes).Blocks().Select(
                    block => new MeasureMakeup(block, sorted, coding))),
            };
            var quality = await job.FetchAsync(new FilterCells(
                measures, data.CellNames, data.GeneNames, data.Values, data.MostlyEmpty, options.Qc, filters, batches));
            if (filters.Quartiles is { } rules && quality.Kept.Sizes[0] > 0)
                genes = await QuartileQuality.GenesAsync(job, On(genes), data.GeneNames, quality.Kept, rules);
            return quality with
            {
                Genes = genes,
                Antibodies = rows is { OnlyTags: false, Antibodies: not [] } ? sorted.Part<GeneList>(1) : null,
            };
        });
}

/// <summary>The metrics of every block.</summary>
/// <param name="Rows">Which rows are what.</param>
/// <param name="Genes">Of the genes that are left.</param>
/// <param name="Antibodies">Empty if the input has none.</param>
/// <param name="Guides">Likewise.</param>
/// <param name="Rich">The cells that had enough features before genes were filtered, if any were.</param>
internal sealed record Measures(
    Artifact<FeatureRows> Rows, Artifact<RnaMetrics>[] Genes, Artifact<TagMetrics>[] Antibodies, Artifact<TagMetrics>[] Guides,
    Artifact<Grouping>? Rich)
{
    /// <summary>Empty unless the rules are those of quartiles.</summary>
    public Artifact<CellMakeup>[] Makeup { get; init; } = [];
}

[Kind("measure-cells", 1)]
internal sealed record MeasureCells(CellBlock Block, Artifact<FeatureRows> Rows) : BlockStep<RnaMetrics>(Block)
{
    protected override RnaMetrics Run(StepContext context) =>
        RnaMetrics.Compute(Block.Open(context), context.Load(Rows).Mitochondrial);
}

[Kind("measure-tags", 1)]
internal sealed record MeasureTags(CellBlock Block, Artifact<FeatureRows> Rows, bool Guides) : BlockStep<TagMetrics>(Block)
{
    protected override TagMetrics Run(StepContext context)
    {
        var rows = context.Load(Rows);
        return TagMetrics.Compute(
            Block.Open(context).Subset(Axis.Rows, Guides ? rows.Guides : rows.Antibodies), Guides ? [] : rows.Controls);
    }
}

[Kind("rich-cells", 1)]
internal sealed record RichCells(Artifact<RnaMetrics>[] Blocks, int MinFeatures) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) => Groups.Save(context, 0, new(
        1, [.. context.LoadEach(Blocks).SelectMany(block => block.Detected)
            .Select(genes => genes >= MinFeatures ? 0 : Grouping.None)]));
}
