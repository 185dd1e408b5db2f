using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation;

/// <summary>The choices that every method shares on the way from counts to points.</summary>
/// <param name="Qc">Whether to filter cells.</param>
internal sealed record PreparationOptions(QcMode Qc = QcMode.Auto);

/// <summary>An input after quality control and normalisation.</summary>
/// <param name="Data">The input.</param>
/// <param name="Options">How it was prepared.</param>
/// <param name="Quality">Null for values that say nothing of quality, such as features.</param>
/// <param name="Kept">One group: the cells to cluster. Points and methods' columns list these cells alone, in input order.</param>
/// <param name="Values">Normalised values, of all cells.</param>
internal sealed record Prepared(Dataset Data, PreparationOptions Options, Quality? Quality, Groups Kept, Expression Values)
{
    public int Cells => Kept.Sizes[0];

    public static async Task<Prepared> FromAsync(JobContext job, Dataset data, PreparationOptions options, int fewestCells)
    {
        var measurable = data.Values is ValueKind.Counts or ValueKind.Normalised or ValueKind.LogNormalised;
        var quality = measurable ? await QualityControl.RunAsync(job, data, options.Qc) : null;
        var kept = quality?.Kept ?? await job.FetchAsync(new KeepAllCells(data.Cells));
        if (kept.Sizes[0] < fewestCells)
            throw new InputException(kept.Sizes[0] == data.Cells
                ? $"The input has {data.Cells} cells, and clustering needs at least {fewestCells}. Give more cells; if the matrix is transposed, set --cells-in."
                : $"Only {kept.Sizes[0]} of {data.Cells:N0} cells pass quality control, and clustering needs at least {fewestCells}. Give more cells, or use --qc none.");

        var values = data.Values is ValueKind.Counts or ValueKind.Normalised
            ? data.Raw() with { Normaliser = new LogOfScaled(await job.RunAsync(new LibrarySizes(quality!.Metrics))) }
            : data.Raw();
        return new(data, options, quality, kept, values);
    }
}

[Kind("keep-all-cells", 1)]
internal sealed record KeepAllCells(int Cells) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) => Groups.Save(context, 0, Grouping.Of(Partition.Whole(Cells)));
}

/// <summary>Size factors that bring each cell to 10,000 counts. An empty cell has nothing to divide, and gets 1.</summary>
[Kind("library-sizes", 1)]
internal sealed record LibrarySizes(Artifact<RnaMetrics> Metrics) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new(Array.ConvertAll(SizeFactors.ToTarget(context.Load(Metrics).Totals, 10_000), factor => factor > 0 ? factor : 1));
}
