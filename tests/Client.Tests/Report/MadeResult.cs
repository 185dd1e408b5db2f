using ScClust.Formats.Results;
using ScClust.Report.Reading;

namespace ScClust.Client.Tests.Report;

/// <summary>Results that are written by hand, so that tests know what the report must say.</summary>
internal static class MadeResult
{
    public const string Markup = "</script><b>{a}&\"", Cluster = $"T {Markup}", Gene = $"G{Markup}", Batch = $"batch {Markup}";

    public static RunRecord Run => new()
    {
        Version = "1.0",
        Command = "run",
        Options = new() { ["batch"] = Batch, ["out"] = Markup },
        Input = new([$"/data/{Markup[2..]}"], "table", "counts", 10, 2, [new(Markup, "00")], [Markup]),
        Warnings = [$"Beware of {Markup}"],
    };

    /// <summary>Clusters of 4, 3 and 2 cells, which are solid, fair and doubtful, and one filtered cell.</summary>
    public static Table[] Tables =>
    [
        new("cells.tsv",
        [
            Column.Text("cell", [.. Enumerable.Range(0, 10).Select(cell => $"{Markup}{cell}")]),
            Column.Whole("cluster", [1, 1, 1, 1, 2, 2, 2, 3, 3, 0], missing: 0),
            Numbers("confidence", 0.9, 0.9, 0.9, 0.9, 0.8, 0.8, 0.5, 0.7, 0.4, double.NaN),
            Numbers("total", 900, 1000, 1100, 1200, 900, 1000, 1100, 1200, 1300, 10),
            Column.Text("qc", [.. Enumerable.Repeat("pass", 9), "low_total,few_genes"]),
            Numbers("map_x", 0, 1, 0, 1, 5, 6, 5, 9, 10, double.NaN), Numbers("map_y", 0, 0, 1, 1, 5, 5, 6, 0, 0, double.NaN),
        ]),
        new("metadata.tsv", [Column.Text(Batch, ["a", "a", "a", Markup, "a", Markup, Markup, Markup, Markup, "a"])]),
        new("clusters.tsv",
        [
            Column.Whole("cluster", [1, 2, 3]), Column.Whole("size", [4, 3, 2]),
            Column.Text("name", [Cluster, "cluster 2", "cluster 3"]), Numbers("stability", 0.75, 0.6, 0.59),
        ]),
        new("coclustering.tsv",
            [Column.Whole("cluster", [1, 2, 3]), Numbers("1", 1, 0, 0.01), Numbers("2", 0, 0.8, 0.31),
                Numbers("3", 0.01, 0.31, 0.6)]),
        new("markers.tsv", [Column.Whole("cluster", [1, 2]), .. Genes, Numbers("auc", 0.9, 0.8)]),
        new("cluster_means.tsv", [.. Genes, Numbers("1", 3, 0), Numbers("2", 1, 2), Numbers("3", 2, 0)]),
        new("cluster_detected.tsv", [.. Genes, Numbers("1", 1, 0), Numbers("2", 0.25, 1), Numbers("3", 1, 0)]),
        new("own.tsv",
        [
            Column.Text("first", ["a", Markup]), Column.Text("second", ["b", "a"]), Numbers("height", 1, 2),
            Numbers("x", 10, 100),
        ]),
    ];

    /// <summary>With a section of each kind.</summary>
    public static ReportParts Parts => new($"Methods {Markup}", [.. Enum.GetValues<SectionKind>().Select(kind =>
        new Section($"own-{kind.ToString().ToLowerInvariant()}", $"{kind} {Markup}", Markup, kind, "own.tsv")
        {
            X = "x",
            Y = "height",
            Colour = "first",
        })])
    {
        Sample = new([.. Enumerable.Range(0, 9)], [SampledGene.Of("g1", Gene, [3, 3, 3, 3, 3, 0, 0, 2, 2])]),
    };

    private static Column[] Genes => [Column.Text("gene", [Gene, "OTHER"]), Column.Text("gene_id", ["g1", "g2"])];

    public static Result InMemory() => Result.Of(Run, Parts, Tables);

    /// <summary>Writes the folder, and makes its page with the command.</summary>
    public static async Task<string> WriteAsync(string path)
    {
        using (var folder = ResultFolder.Open(path, [], force: false))
            folder.Publish([.. Tables.Select(table => table.ToFile()), Parts.ToFile(), Run.ToFile()]);
        (await Scclust.RunAsync("report", path)).Succeeded();
        return path;
    }

    public static Column Numbers(string name, params double[] values) => Column.Fixed(name, values, 2);
}
