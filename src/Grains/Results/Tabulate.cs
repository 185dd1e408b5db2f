using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Results;

/// <summary>Puts a method's output and the shared parts together as the tables of a result folder.</summary>
[Kind("tabulate", 1)]
internal sealed record Tabulate(Basis Basis, Artifact<MethodOutput> Method, Artifact<Table>? Markers, Artifact<Points>? Map)
    : GatherStep<Outcome>
{
    private static readonly (FilterReasons Reason, string Word)[] Reasons =
    [
        (FilterReasons.Empty, "empty"), (FilterReasons.LowTotal, "low_total"), (FilterReasons.FewGenes, "few_genes"),
        (FilterReasons.HighMitochondrialShare, "high_mito"),
    ];

    protected override Outcome Run(StepContext context)
    {
        var method = context.Load(Method);
        List<Table> tables = [Cells(context, method), Clusters(method), .. method.Tables];
        if (Markers is not null) tables.Add(context.Load(Markers));
        List<Finding> findings = [new("keptCells", Basis.Cells.Cells), new("clusters", Basis.Clusters.Count)];
        if (Basis.Points?.Pca is { } pca)
        {
            var model = context.Load(pca.Model);
            tables.Add(Components(model));
            findings.AddRange(new("variableGenes", model.Centre.Length), new("components", model.Components), new("noiseVariance", model.NoiseVariance));
        }
        if (context.Load(Basis.Cells.Data.Metadata) is { Columns.Length: > 0 } metadata)
            tables.Add(metadata with { Columns = [Names(context), .. metadata.Columns] });

        string[] warnings = Basis.Clusters.Count > Conclusion.MostCompared ? [Conclusion.TooMany] : [];
        return new(
            [.. tables.Select((table, part) => context.SavePart(part, table))],
            new Remarks([.. findings], warnings).And(Basis.Cells.Quality?.Remarks).And(method.Remarks), Basis)
        {
            LongTables = method.LongTables,
        };
    }

    private Column Names(StepContext context) => Column.Text("cell", context.Load(Basis.Cells.Data.CellNames).Names);

    private Table Cells(StepContext context, MethodOutput method)
    {
        var kept = context.Load(Basis.Cells.Kept.Labels);
        return new("cells.tsv",
        [
            Names(context), ResultTables.Labels("cluster", context.Load(Basis.Clusters.Labels).Labels),
            .. method.CellColumns.Select(column => Spread(column, kept)),
            .. Basis.Cells.Quality is { } quality ? QualityColumns(context, quality) : [],
            .. Map is null ? [] : MapColumns(context.Load(Map)).Select(column => Spread(column, kept)),
        ]);
    }

    private Table Clusters(MethodOutput method) => new("clusters.tsv",
    [
        ResultTables.Numbers("cluster", Basis.Clusters.Count), Column.Whole("size", Basis.Clusters.Sizes),
        Column.Text("name", [.. Enumerable.Range(1, Basis.Clusters.Count).Select(cluster => $"cluster {cluster}")]),
        .. method.ClusterColumns,
    ]);

    private static Column Spread(Column column, Grouping kept) => column.Texts.Length > 0
        ? column with { Texts = kept.Spread(column.Texts, "NA") }
        : column with { Numbers = kept.Spread(column.Numbers, double.NaN) };

    private static Column[] QualityColumns(StepContext context, Quality quality)
    {
        var (metrics, reasons) = (context.Load(quality.Metrics), context.Load(quality.Filter).Reasons);
        var words = reasons.Distinct().ToDictionary(failed => failed, failed => failed == FilterReasons.None
            ? "pass"
            : string.Join(',', Reasons.Where(rule => failed.HasFlag(rule.Reason)).Select(rule => rule.Word)));
        return
        [
            Column.Fixed("total", metrics.Totals, metrics.Totals.All(double.IsInteger) ? 0 : 2), Column.Whole("genes", metrics.Detected),
            Column.Fixed("mito_share", metrics.MitochondrialShares, 4), Column.Text("qc", Array.ConvertAll(reasons, failed => words[failed])),
        ];
    }

    private static IEnumerable<Column> MapColumns(Points map) => "xy".Select((letter, axis) =>
        Column.Fixed($"map_{letter}", Enumerable.Range(0, map.Count).Select(cell => map[cell][axis]).ToArray(), 3));

    private static Table Components(PcaModel model) => new("components.tsv",
    [
        ResultTables.Numbers("component", model.Components), Column.Significant("variance", model.Variances, 5),
        Column.Significant("share", Array.ConvertAll(model.Variances, variance => variance / model.TotalVariance), 4),
    ]);
}
