using ScClust.Formats.Results;
using ScClust.Grains.Steps;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>The part of <see cref="FilterCells"/> that concerns antibodies and guides.</summary>
internal sealed class TagQuality
{
    private readonly int _batches;

    public TagQuality(StepContext context, FilterCells step, int[] blocks, List<string> warnings)
    {
        (_batches, Reasons) = (step.Batches?.Names.Length ?? 1, new FilterReasons[blocks.Length]);
        var (rows, mads) = (context.Load(step.Measures.Rows), step.Options.Mads);
        if (rows.Antibodies is not [])
        {
            var metrics = TagMetrics.Concat([.. context.LoadEach(step.Measures.Antibodies)]);
            CellColumns.AddRange(
                Quality.Counts("antibody_total", metrics.Totals), Column.Whole("antibodies", metrics.Detected),
                Quality.Counts("control_total", metrics.ControlTotals));
            if (step.Mode == QcMode.Auto)
                AddAntibodies(
                    TagFilters.SuggestForAntibodies(metrics, new(mads, mads), blocks), blocks, rows.Controls is not [], warnings);
        }
        if (rows.Guides is not [])
        {
            var (metrics, symbols) =
                (TagMetrics.Concat([.. context.LoadEach(step.Measures.Guides)]), context.Load(step.Features).Symbols);
            CellColumns.AddRange(
                Quality.Counts("guide_total", metrics.Totals), Column.Whole("guides", metrics.Detected),
                Column.Text("top_guide",
                    [.. metrics.LargestRows.Select((row, cell) => metrics.Totals[cell] > 0 ? symbols[rows.Guides[row]] : "NA")]),
                Column.Fixed("top_guide_share", metrics.LargestShares(), 4));
            if (step.Mode == QcMode.None) return;
            var (limits, reasons) = TagFilters.SuggestForGuides(metrics, new(mads), blocks);
            for (var cell = 0; cell < reasons.Length; cell++) Reasons[cell] |= reasons[cell];
            AddLimit("min_top_guide", limits.Select(own => own.MinimumLargest));
        }
    }

    public FilterReasons[] Reasons { get; }

    public List<Column> CellColumns { get; } = [];

    /// <summary>With a row for each batch.</summary>
    public List<Column> Limits { get; } = [];

    private void AddAntibodies(FilterResult<AntibodyLimits> filter, int[] blocks, bool hasControls, List<string> warnings)
    {
        // Where most cells have no control counts the limit is 0, and a single count would fail a cell.
        double[] controls = [.. filter.Limits.Select(own => own.MaximumControlTotal > 0 ? own.MaximumControlTotal : double.NaN)];
        if (hasControls && controls.Any(double.IsNaN))
            warnings.Add("Where most cells have no counts of the control antibodies, cells were not filtered by them.");
        for (var cell = 0; cell < blocks.Length; cell++)
            if (blocks[cell] >= 0)
                Reasons[cell] = filter.Reasons[cell] & ~FilterReasons.HighControls.If(double.IsNaN(controls[blocks[cell]]));
        AddLimit("min_antibodies", filter.Limits.Select(own => own.MinimumDetected));
        AddLimit("max_control_total", controls);
    }

    private void AddLimit(string name, IEnumerable<double> limits) =>
        Limits.Add(Column.Significant(name, [.. limits.Concat(Enumerable.Repeat(double.NaN, _batches)).Take(_batches)], 10));
}
