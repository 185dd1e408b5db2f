using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>What quality control found.</summary>
/// <param name="Kept">One group: the cells that pass.</param>
/// <param name="Metrics">Of every cell.</param>
/// <param name="Filter">The limits of each batch, and the rules that each cell fails.</param>
/// <param name="Supplement">The limits again, the metrics of tags, and what could not be checked.</param>
internal sealed record Quality(
    Groups Kept, Artifact<RnaMetrics> Metrics, Artifact<FilterResult<RnaLimits>> Filter, Artifact<Supplement> Supplement)
{
    private static readonly (FilterReasons Reason, string Word)[] Words =
    [
        (FilterReasons.Empty, "empty"), (FilterReasons.LowTotal, "low_total"), (FilterReasons.HighTotal, "high_total"),
        (FilterReasons.FewGenes, "few_genes"), (FilterReasons.ManyGenes, "many_genes"),
        (FilterReasons.HighMitochondrialShare, "high_mito"), (FilterReasons.FewAntibodies, "few_antibodies"),
        (FilterReasons.HighControls, "high_controls"), (FilterReasons.WeakGuide, "weak_guide"),
        (FilterReasons.LowCodingShare, "low_coding"),
    ];

    /// <summary>The rows that are analysed as genes; null if all are.</summary>
    public Artifact<GeneList>? Genes { get; init; }

    /// <summary>The rows of antibodies, if the input has both.</summary>
    public Artifact<GeneList>? Antibodies { get; init; }

    /// <summary>For cells.tsv.</summary>
    public Column[] Columns(StepContext context)
    {
        var (metrics, reasons) = (context.Load(Metrics), context.Load(Filter).Reasons);
        var words = reasons.Distinct().ToDictionary(failed => failed, failed => failed == FilterReasons.None
            ? "pass"
            : string.Join(',', Words.Where(rule => failed.HasFlag(rule.Reason)).Select(rule => rule.Word)));
        return
        [
            Counts("total", metrics.Totals), Column.Whole("genes", metrics.Detected),
            Column.Fixed("mito_share", metrics.MitochondrialShares, 4),
            Column.Text("qc", Array.ConvertAll(reasons, failed => words[failed])),
        ];
    }

    public static Column Counts(string name, double[] counts) => Column.Fixed(name, counts, counts.All(double.IsInteger) ? 0 : 2);
}
