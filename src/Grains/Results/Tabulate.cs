using ScClust.Formats.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;

namespace ScClust.Grains.Results;

/// <summary>Puts a method's output and the shared parts together as the tables of a result folder.</summary>
[Kind("tabulate", 1)]
internal sealed record Tabulate(Basis Basis, Artifact<MethodOutput> Method, Artifact<Table>? Markers, Artifact<Points>? Map)
    : GatherStep<Outcome>
{
    protected override Outcome Run(StepContext context)
    {
        var (method, shared) = (context.Load(Method), new SharedParts(context, Basis.Cells, Basis.Points));
        Table[] tables =
        [
            Cells(context, shared, method), Clusters(method), .. method.Tables,
            .. Markers is null ? [] : new[] { context.Load(Markers) },
            .. shared.Tables,
        ];
        string[] warnings = Basis.Clusters.Count > Conclusion.MostCompared ? [Conclusion.TooMany] : [];
        return new(
            [.. tables.Select((table, part) => context.SavePart(part, table))],
            new Remarks([new("clusters", Basis.Clusters.Count)], warnings).And(shared.Remarks).And(method.Remarks), Basis)
        {
            LongTables = [.. method.LongTables, .. shared.Files],
        };
    }

    private Table Cells(StepContext context, SharedParts shared, MethodOutput method) => new("cells.tsv",
    [
        shared.Names, ResultTables.Labels("cluster", context.Load(Basis.Clusters.Labels).Labels),
        .. method.CellColumns.Select(shared.Spread), .. shared.CellColumns,
        .. Map is null ? [] : MapColumns(context.Load(Map)).Select(shared.Spread),
    ]);

    private Table Clusters(MethodOutput method) => new("clusters.tsv",
    [
        ResultTables.Numbers("cluster", Basis.Clusters.Count), Column.Whole("size", Basis.Clusters.Sizes),
        Column.Text("name", [.. Enumerable.Range(1, Basis.Clusters.Count).Select(cluster => $"cluster {cluster}")]),
        .. method.ClusterColumns,
    ]);

    private static IEnumerable<Column> MapColumns(Points map) => "xy".Select((letter, axis) =>
        Column.Fixed($"map_{letter}", Enumerable.Range(0, map.Count).Select(cell => map[cell][axis]).ToArray(), 3));
}
