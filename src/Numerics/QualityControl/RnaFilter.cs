namespace ScClust.Numerics.QualityControl;

/// <summary>The rules that a cell fails.</summary>
[Flags]
public enum FilterReasons : byte
{
    /// <summary>The cell is kept.</summary>
    None = 0,

    /// <summary>Its total count is below the limit.</summary>
    LowTotal = 1,

    /// <summary>It has fewer detected genes than the limit.</summary>
    FewGenes = 2,

    /// <summary>Its mitochondrial share is above the limit.</summary>
    HighMitochondrialShare = 4,

    /// <summary>It has no counts, or is an empty droplet of a raw matrix.</summary>
    Empty = 8,
}

/// <summary>How many MADs from the median each metric may lie.</summary>
/// <param name="TotalMads">Below the median of the log totals.</param>
/// <param name="DetectedMads">Below the median of the log numbers of detected genes.</param>
/// <param name="MitochondrialMads">Above the median mitochondrial share.</param>
public sealed record RnaFilterOptions(double TotalMads = 3, double DetectedMads = 3, double MitochondrialMads = 3);

/// <summary>A cell on a limit passes, and a NaN limit passes every cell.</summary>
/// <param name="MinimumTotal">The lowest total count.</param>
/// <param name="MinimumDetected">The fewest detected genes.</param>
/// <param name="MaximumMitochondrialShare">The highest mitochondrial share.</param>
public sealed record RnaLimits(double MinimumTotal, double MinimumDetected, double MaximumMitochondrialShare);

/// <summary>A suggested filter.</summary>
/// <param name="Limits">The limits found.</param>
/// <param name="Reasons">The rules that each cell fails.</param>
public sealed record RnaFilterResult(RnaLimits Limits, FilterReasons[] Reasons);

/// <summary>Finds low-quality cells as outliers among their peers, as scran does.</summary>
public static class RnaFilter
{
    /// <summary>Suggests limits from the metrics of all cells (medians do not merge over chunks) and applies them.</summary>
    public static RnaFilterResult Suggest(RnaMetrics metrics, RnaFilterOptions options)
    {
        var limits = new RnaLimits(
            Outliers.Limits(metrics.Totals, new(options.TotalMads, Log: true)).Lower,
            Outliers.Limits([.. metrics.Detected], new(options.DetectedMads, Log: true)).Lower,
            Outliers.Limits(metrics.MitochondrialShares, new(options.MitochondrialMads)).Upper);
        return new(limits, Apply(metrics, limits));
    }

    /// <summary>The rules that each cell fails under the given limits.</summary>
    public static FilterReasons[] Apply(RnaMetrics metrics, RnaLimits limits)
    {
        var reasons = new FilterReasons[metrics.Totals.Length];
        for (var cell = 0; cell < reasons.Length; cell++)
        {
            if (metrics.Totals[cell] < limits.MinimumTotal) reasons[cell] |= FilterReasons.LowTotal;
            if (metrics.Detected[cell] < limits.MinimumDetected) reasons[cell] |= FilterReasons.FewGenes;
            if (metrics.MitochondrialShares[cell] > limits.MaximumMitochondrialShare)
                reasons[cell] |= FilterReasons.HighMitochondrialShare;
        }
        return reasons;
    }
}
