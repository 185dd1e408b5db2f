namespace ScClust.Numerics.QualityControl;

/// <summary>How many MADs from the median each metric may lie.</summary>
/// <param name="TotalMads">Below the median of the log totals.</param>
/// <param name="DetectedMads">Below the median of the log numbers of detected genes.</param>
/// <param name="MitochondrialMads">Above the median mitochondrial share.</param>
/// <param name="SkipWithoutSpread">
/// Whether to set no limit on a metric that most cells share. In scran every other value is then an outlier.
/// </param>
public sealed record RnaFilterOptions(
    double TotalMads = 3, double DetectedMads = 3, double MitochondrialMads = 3, bool SkipWithoutSpread = false);

/// <summary>A cell on a limit passes, and a NaN limit passes every cell.</summary>
/// <param name="MinimumTotal">The lowest total count.</param>
/// <param name="MinimumDetected">The fewest detected genes.</param>
/// <param name="MaximumMitochondrialShare">The highest mitochondrial share.</param>
/// <param name="MaximumTotal">The highest total count.</param>
/// <param name="MaximumDetected">The most detected genes.</param>
public sealed record RnaLimits(
    double MinimumTotal = double.NaN, double MinimumDetected = double.NaN, double MaximumMitochondrialShare = double.NaN,
    double MaximumTotal = double.NaN, double MaximumDetected = double.NaN);

/// <summary>Finds low-quality cells as outliers among their peers, as scran does, or by fixed limits, as Seurat does.</summary>
public static class RnaFilter
{
    /// <summary>Suggests limits from the metrics of all cells (medians do not merge over chunks) and applies them.</summary>
    /// <param name="metrics">Of all cells.</param>
    /// <param name="options">The rules.</param>
    /// <param name="blocks">Each cell's block, if blocks are to have limits of their own; negative for none.</param>
    public static FilterResult<RnaLimits> Suggest(
        RnaMetrics metrics, RnaFilterOptions options, ReadOnlySpan<int> blocks = default)
    {
        OutlierLimits Limits(double[] values, double mads, bool log) =>
            Outliers.Limits(values, new(mads, log)) is var limits && (limits.Lower < limits.Upper || !options.SkipWithoutSpread)
                ? limits
                : new(double.NaN, double.NaN);

        RnaLimits LimitsOf(RnaMetrics own) => new(
            Limits(own.Totals, options.TotalMads, log: true).Lower,
            Limits([.. own.Detected], options.DetectedMads, log: true).Lower,
            Limits(own.MitochondrialShares, options.MitochondrialMads, log: false).Upper);

        return BlockedFilter.Suggest(
            metrics.Totals.Length, blocks, cells => LimitsOf(metrics.Subset(cells)),
            (cell, limits) => Judge(metrics, cell, limits));
    }

    /// <summary>The rules that each cell fails under the given limits.</summary>
    public static FilterReasons[] Apply(RnaMetrics metrics, RnaLimits limits) =>
        [.. Enumerable.Range(0, metrics.Totals.Length).Select(cell => Judge(metrics, cell, limits))];

    internal static FilterReasons Judge(RnaMetrics metrics, int cell, RnaLimits limits) =>
        FilterReasons.LowTotal.If(metrics.Totals[cell] < limits.MinimumTotal)
        | FilterReasons.HighTotal.If(metrics.Totals[cell] > limits.MaximumTotal)
        | FilterReasons.FewGenes.If(metrics.Detected[cell] < limits.MinimumDetected)
        | FilterReasons.ManyGenes.If(metrics.Detected[cell] > limits.MaximumDetected)
        | FilterReasons.HighMitochondrialShare.If(metrics.MitochondrialShares[cell] > limits.MaximumMitochondrialShare);
}
