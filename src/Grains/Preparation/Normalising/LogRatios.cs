using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>What a centred log ratio is taken across: Seurat's margins 1 and 2.</summary>
internal enum ClrMargin
{
    Feature = 0,
    Cell = 1,
}

/// <summary>Seurat's CLR.</summary>
internal sealed record LogRatios(ClrMargin Margin) : NormalisationMethod
{
    public override async Task<Normalised> FitAsync(JobContext job, Prepared cells) => new(
        Margin == ClrMargin.Cell
            ? await ByCellAsync(job, cells.Data, cells.Quality!.Genes, Math.E)
            : new LogOverFeatureMean(await GroupMoments.RunAsync(job, await LogsAsync(job, cells), cells.Kept)),
        $"Counts were transformed to centred log ratios within each {(Margin == ClrMargin.Cell ? "cell" : "feature")}.");

    public static async Task<Normaliser> ByCellAsync(JobContext job, Dataset data, Artifact<GeneList>? rows, double logBase) =>
        new LogOfScaled(
            await job.RunAsync(
                new JoinValues(await job.RunAllAsync(data.Raw().Blocks().Select(block => new GeometricMeans(block, rows))))),
            new(logBase));

    /// <summary>ln(1 + count).</summary>
    public static async Task<Expression> LogsAsync(JobContext job, Prepared cells) =>
        cells.Through(new LogOfScaled(await job.RunAsync(new UnitFactors(cells.Data.Cells)), new(Math.E)));
}

/// <summary>Antibodies beside genes: few and deep, so each cell's geometric mean gauges its background.</summary>
internal static class AntibodyValues
{
    public static async Task<Normaliser> FitAsync(JobContext job, Dataset data, Artifact<GeneList> rows, Normalised genes) =>
        new OnRows(
            rows,
            data.Values == ValueKind.LogNormalised
                ? new AsGiven()
                : await LogRatios.ByCellAsync(job, data, rows, genes.Values.LogBase() ?? 2));
}

[Kind("geometric-means", 1)]
internal sealed record GeometricMeans(CellBlock Block, Artifact<GeneList>? Rows) : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context) =>
        new(CentredLogRatio.CellFactors(
            Rows is null ? Block.Open(context) : Block.Open(context).Subset(Axis.Rows, context.Load(Rows).Rows)));
}

[Kind("join-values", 1)]
internal sealed record JoinValues(Artifact<CellValues>[] Blocks) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) => new(CellValues.Join(context.LoadEach(Blocks)));
}

[Kind("unit-factors", 1)]
internal sealed record UnitFactors(int Cells) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) => new([.. Enumerable.Repeat(1.0, Cells)]);
}
