using System.Text.Json.Serialization;
using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>A way to find size factors.</summary>
[JsonDerivedType(typeof(TargetFactors), "target")]
[JsonDerivedType(typeof(LibraryFactors), "library")]
[JsonDerivedType(typeof(MedianRatioFactors), "median")]
[JsonDerivedType(typeof(GroupedFactors), "grouped")]
[JsonDerivedType(typeof(QuickGroupedFactors), "quick-grouped")]
[JsonDerivedType(typeof(PooledSizeFactors), "pooled")]
[JsonDerivedType(typeof(EdgeRFactors), "edger")]
internal abstract record FactorMethod
{
    /// <summary>The factors of all cells in one or more runs, neither checked nor centred.</summary>
    public abstract Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells);

    /// <summary>A sentence without its end, for the methods paragraph.</summary>
    public abstract string Words();

    /// <summary>Whether part 0 of its first run is a <see cref="Supplement"/>.</summary>
    public virtual bool HasSupplement() => false;
}

/// <summary>Seurat's: every cell gets the same total.</summary>
internal sealed record TargetFactors(double Target = 10_000) : FactorMethod
{
    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.RunAllAsync([new LibrarySizes(cells.Quality!.Metrics, Target)]);

    public override string Words() => $"Each cell was scaled to a total of {Target:N0}";
}

/// <summary>scran's: the totals, centred.</summary>
internal sealed record LibraryFactors : FactorMethod
{
    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        new TargetFactors(1).RunAsync(job, cells);

    public override string Words() => "Counts were divided by library size factors";

    /// <summary>Log values good enough to find the clusters that better factors need.</summary>
    public static async Task<Expression> LogsAsync(JobContext job, Prepared cells) =>
        cells.Through(new LogOfScaled(await new FactorOptions(new LibraryFactors()).RunAsync(job, cells), new()));
}

internal sealed record MedianRatioFactors(MedianFactorOptions Options) : FactorMethod
{
    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.StageAsync("Size factors", async job =>
        {
            var reference = await GroupMoments.RunAsync(job, cells.Counts(), cells.Kept);
            if ((await job.LoadAsync(reference)).Detected is var detected
                && 2 * detected.Sum(own => (long)own) < (long)cells.Cells * detected.Count(own => own > 0))
                throw new InputException(
                    "Most counts are zero, so a typical cell's median ratio is zero too. Use --size-factors quick-grouped, "
                    + "or --normalize scran.");
            return await job.RunAllAsync(
                cells.Counts().Blocks().Select(block => new BlockMedianFactors(block, reference, Options)));
        });

    public override string Words() => "Counts were divided by each cell's median ratio to the mean profile";
}

/// <summary>Median ratios between the groups of a metadata column.</summary>
internal sealed record GroupedFactors(string Column, MedianFactorOptions Options) : FactorMethod
{
    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.StageAsync("Size factors", async job =>
            await OfAsync(job, cells,
                (await job.FetchAsync(ReadFactor.Of(cells.Data, Column, "--factor-groups", cells.Kept))).Cells, Options));

    public static async Task<Artifact<CellValues>[]> OfAsync(
        JobContext job, Prepared cells, Groups groups, MedianFactorOptions options) =>
        [await job.RunAsync(new ShareGroupFactors(
            await GroupMoments.RunAsync(job, cells.Counts(), groups), cells.Quality!.Metrics, groups.Labels, options))];

    public override string Words() =>
        $"Counts were divided by library sizes, corrected by median ratios between the groups of {InputFile.Quote(Column)}";
}

[Kind("library-sizes", 1)]
internal sealed record LibrarySizes(Artifact<RnaMetrics> Metrics, double Target) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) => new(SizeFactors.ToTarget(context.Load(Metrics).Totals, Target));
}

[Kind("block-median-factors", 1)]
internal sealed record BlockMedianFactors(CellBlock Block, Artifact<GeneMoments> Reference, MedianFactorOptions Options)
    : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context)
    {
        var means = context.Load(Reference).Means;
        return new(MedianFactors.Compute(Block.Open(context), means, Rows.Sum(means), Options));
    }
}

[Kind("share-group-factors", 1)]
internal sealed record ShareGroupFactors(
    Artifact<GeneMoments> Counts, Artifact<RnaMetrics> Metrics, Artifact<Grouping> Groups, MedianFactorOptions Options)
    : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new(MedianFactors.Grouped(context.Load(Counts), context.Load(Metrics).Totals, context.Load(Groups).Labels, Options));
}
