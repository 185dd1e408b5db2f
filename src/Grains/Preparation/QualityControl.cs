using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation;

/// <summary>The words of <c>--qc</c>.</summary>
internal enum QcMode
{
    Auto = 0,
    None = 1,
}

/// <summary>What quality control found.</summary>
/// <param name="Kept">One group: the cells that pass.</param>
/// <param name="Metrics">Of every cell.</param>
/// <param name="Filter">The limits, and the rules that each cell fails.</param>
/// <param name="Remarks">The limits again, and what could not be checked.</param>
internal sealed record Quality(Groups Kept, Artifact<RnaMetrics> Metrics, Artifact<RnaFilterResult> Filter, Remarks Remarks);

internal static class QualityControl
{
    public static Task<Quality> RunAsync(JobContext job, Dataset data, QcMode mode) => job.StageAsync("Quality control", async job =>
    {
        var mitochondrial = await job.RunAsync(new FindMitochondrialGenes(data.GeneNames));
        var metrics = await job.RunAllAsync(data.Raw().Blocks().Select(block => new MeasureCells(block, mitochondrial)));
        return await job.FetchAsync(new FilterCells(metrics, mitochondrial, data.CellNames, data.Values, data.MostlyEmpty, mode));
    });
}

internal sealed record GeneList(int[] Rows);

[Kind("mitochondrial-genes", 1)]
internal sealed record FindMitochondrialGenes(Artifact<GeneNames> Names) : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context) => new(MitochondrialGenes.Find(context.Load(Names).Ids, context.Load(Names).Symbols));
}

[Kind("measure-cells", 1)]
internal sealed record MeasureCells(CellBlock Block, Artifact<GeneList> Mitochondrial) : BlockStep<RnaMetrics>(Block)
{
    protected override RnaMetrics Run(StepContext context) => RnaMetrics.Compute(Block.Open(context), context.Load(Mitochondrial).Rows);
}

[Kind("filter-cells", 1)]
internal sealed record FilterCells(
    Artifact<RnaMetrics>[] Blocks, Artifact<GeneList> Mitochondrial, Artifact<CellNames> Names, ValueKind Values, bool MostlyEmpty,
    QcMode Mode) : GatherStep<Quality>
{
    protected override Quality Run(StepContext context)
    {
        var metrics = RnaMetrics.Concat([.. context.LoadEach(Blocks)]);
        var warnings = new List<string>();
        var filter = Mode == QcMode.None ? KeepAll(metrics, context) : Filter(metrics, context, warnings);
        var kept = new Grouping(1, Array.ConvertAll(filter.Reasons, reasons => reasons == FilterReasons.None ? 0 : Grouping.None));
        Finding[] limits =
        [
            new("minimumTotal", filter.Limits.MinimumTotal), new("minimumGenes", filter.Limits.MinimumDetected),
            new("maximumMitoShare", filter.Limits.MaximumMitochondrialShare),
        ];
        return new(Groups.Save(context, 0, kept), context.SavePart(1, metrics), context.SavePart(2, filter), new(limits, [.. warnings]));
    }

    private RnaFilterResult KeepAll(RnaMetrics metrics, StepContext context)
    {
        if (Array.IndexOf(metrics.Detected, 0) is >= 0 and var first)
            throw new InputException(
                $"{metrics.Detected.Count(genes => genes == 0):N0} of {metrics.Detected.Length:N0} cells are empty, the first being "
                + $"'{context.Load(Names).Names[first]}', and --qc none forbids leaving them out. Remove them, or use --qc auto.");
        return new(new(double.NaN, double.NaN, double.NaN), new FilterReasons[metrics.Totals.Length]);
    }

    private RnaFilterResult Filter(RnaMetrics metrics, StepContext context, List<string> warnings)
    {
        var lowest = MostlyEmpty ? CellCalling.LowestTotal(metrics.Totals) : double.NegativeInfinity;
        bool IsCell(int barcode) => metrics.Detected[barcode] > 0 && metrics.Totals[barcode] >= lowest;
        var cells = metrics.Subset([.. Enumerable.Range(0, metrics.Totals.Length).Where(IsCell)]);
        if (cells.Totals.Length == 0) throw new InputException("Every cell is empty. Check that the input is the matrix of counts.");
        if (MostlyEmpty) warnings.Add($"{metrics.Totals.Length - cells.Totals.Length:N0} barcodes with fewer than {lowest:N0} counts were left out as empty droplets.");

        // Normalised values no longer show the depth, and logged ones do not add up to shares.
        var (hasDepth, hasShares) = (Values == ValueKind.Counts, Values is ValueKind.Counts or ValueKind.Normalised);
        if (hasShares && context.Load(Mitochondrial).Rows.Length == 0)
        {
            warnings.Add("No mitochondrial genes (named like MT-CO1) were found, so cells were not filtered by their share.");
            hasShares = false;
        }

        // Where most cells have one and the same value, every other would count as an outlier.
        double Limit(bool applies, string name, double[] values, bool lower)
        {
            if (!applies) return double.NaN;
            var limits = Outliers.Limits(values, new(Log: lower));
            if (limits.Lower < limits.Upper) return lower ? limits.Lower : limits.Upper;
            warnings.Add($"Most cells have the same {name}, so cells were not filtered by it.");
            return double.NaN;
        }
        var found = new RnaLimits(
            Limit(hasDepth, "total count", cells.Totals, lower: true),
            Limit(applies: true, "number of genes", [.. cells.Detected], lower: true),
            Limit(hasShares, "mitochondrial share", cells.MitochondrialShares, lower: false));
        return new(found, [.. RnaFilter.Apply(metrics, found).Select((reasons, cell) => IsCell(cell) ? reasons : FilterReasons.Empty)]);
    }
}
