using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.QualityControl;

/// <summary>The rules for antibody tags; the defaults are those of libscran 1.0.</summary>
/// <param name="DetectedMads">Below the median of the log numbers of detected tags.</param>
/// <param name="ControlMads">Above the median of the log totals of the controls.</param>
/// <param name="LeastDrop">Most cells detect every tag, so a cell fails only if it is also this share below the median.</param>
public sealed record AntibodyFilterOptions(double DetectedMads = 3, double ControlMads = 3, double LeastDrop = 0.1);

/// <summary>A cell on a limit passes.</summary>
/// <param name="MinimumDetected">The fewest detected tags.</param>
/// <param name="MaximumControlTotal">The highest total of the controls; 0 if most cells have none.</param>
public sealed record AntibodyLimits(double MinimumDetected, double MaximumControlTotal);

/// <summary>The rule for CRISPR guides.</summary>
/// <param name="Mads">Below the median of the log counts of each cell's commonest guide.</param>
public sealed record GuideFilterOptions(double Mads = 3);

/// <summary>A cell on the limit passes.</summary>
/// <param name="MinimumLargest">The lowest count of a cell's commonest guide.</param>
public sealed record GuideLimits(double MinimumLargest);

/// <summary>scran's suggested filters for antibody tags and CRISPR guides. Blocks are as in <see cref="RnaFilter"/>.</summary>
public static class TagFilters
{
    /// <summary>Fails cells that detect few tags, and those that bind much of the controls.</summary>
    public static FilterResult<AntibodyLimits> SuggestForAntibodies(
        TagMetrics metrics, AntibodyFilterOptions options, ReadOnlySpan<int> blocks = default)
    {
        if (options.LeastDrop is not (>= 0 and < 1))
            throw new ArgumentException("The least drop must be at least 0 and below 1.", nameof(options));
        var detected = new OutlierOptions(options.DetectedMads, Log: true, -PortableMath.Log1P(-options.LeastDrop));
        return BlockedFilter.Suggest(
            metrics.Totals.Length, blocks,
            cells => new AntibodyLimits(
                Outliers.Limits([.. Arrays.Gather<int>(metrics.Detected, cells)], detected).Lower,
                Outliers.Limits(Arrays.Gather<double>(metrics.ControlTotals, cells), new(options.ControlMads, Log: true)).Upper),
            (cell, limits) => FilterReasons.FewAntibodies.If(metrics.Detected[cell] < limits.MinimumDetected)
                | FilterReasons.HighControls.If(metrics.ControlTotals[cell] > limits.MaximumControlTotal));
    }

    /// <summary>
    /// Fails cells whose commonest guide is weak, judged against the half of the cells in which one guide dominates most.
    /// Unlike libscran, it also fails a cell without any guide.
    /// </summary>
    public static FilterResult<GuideLimits> SuggestForGuides(
        TagMetrics metrics, GuideFilterOptions options, ReadOnlySpan<int> blocks = default)
    {
        var shares = metrics.LargestShares();
        GuideLimits LimitsOf(int[] cells)
        {
            var usual = Outliers.Describe(Arrays.Gather<double>(shares, cells)).Median;
            var clear = Array.FindAll(cells, cell => shares[cell] >= usual);
            return new(Outliers.Limits(Arrays.Gather<double>(metrics.Largest, clear), new(options.Mads, Log: true)).Lower);
        }
        return BlockedFilter.Suggest(
            shares.Length, blocks, LimitsOf,
            (cell, limits) => FilterReasons.WeakGuide.If(metrics.Largest[cell] < limits.MinimumLargest));
    }
}
