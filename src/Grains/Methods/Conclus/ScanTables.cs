using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>The tables of the maps and of the DBSCAN runs, which a trial has too.</summary>
internal static class ScanTables
{
    public const string Maps = "tsne.tsv", Labels = "dbscan.tsv";

    public static Section MapGrid => new(
        "tsne", "t-SNE maps", "Each map on which DBSCAN ran, coloured by the result's clusters.", SectionKind.Points, Maps)
    { X = "x", Y = "y", XLabel = "t-SNE 1", YLabel = "t-SNE 2", Colour = "cluster", Panel = "map" };

    public static double NoiseShare(Clustering run) => (double)run.Labels.AsSpan().Count(Clustering.Absent) / run.Labels.Length;

    public static Table[] Of(StepContext context, ConclusSearch search)
    {
        var (names, runs) = (search.Sample.Names(context, search.Names), context.Load(search.Runs).Columns);
        var (settings, planned) = (search.Request.Grid.Maps(), search.Request.Grid.Runs());
        var clusters = Grouping.Of(context.Load(search.Found).OfSample).Labels;
        Observations[] axes = [.. context.LoadEach(search.Maps).Select(map => map.Transposed())];
        return
        [
            new(Maps,
            [
                Column.Text("map", [.. settings.SelectMany((own, map) => Enumerable.Repeat(own.Name(map), names.Length))]),
                Column.Text("cell", Arrays.Concat(settings.Select(_ => names))),
                ResultTables.Labels("cluster", Arrays.Concat(settings.Select(_ => clusters))),
                .. "xy".Select((name, axis) =>
                    Column.Fixed($"{name}", Arrays.Concat(axes.Select(own => own[axis].ToArray())), 4)),
            ]),
            new(Labels,
            [
                Column.Text("cell", names),
                .. runs.Select((run, at) => Column.Whole($"run_{at + 1}", [.. Grouping.Of(run).Labels.Select(own => own + 1)])),
            ]),
            new("dbscan_runs.tsv",
            [
                ResultTables.Numbers("run", runs.Length), ResultTables.Labels("map", [.. planned.Select(run => run.Map)]),
                Column.Whole("pcs", [.. planned.Select(run => settings[run.Map].Pcs)], missing: 0),
                Column.Significant("perplexity", [.. planned.Select(run => settings[run.Map].Perplexity)], 10),
                Column.Significant("epsilon", [.. planned.Select(run => run.Epsilon)], 10),
                Column.Whole("min_points", [.. planned.Select(run => run.MinPoints)]),
                Column.Whole("clusters", [.. runs.Select(run => run.Clusters)]),
                Column.Fixed("noise_share", Array.ConvertAll(runs, NoiseShare), 4),
            ]),
        ];
    }
}
