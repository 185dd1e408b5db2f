using ScClust.Formats.Results;
using ScClust.Grains.Methods.Resampling;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>A grid and its clusterings.</summary>
internal sealed record GridResult(ClusteringRun Run, Grid Grid, Artifact<Clustered>[] Rows)
{
    private const int MostTracked = 60, MostColours = 100;

    /// <summary>The settings of each row, as a dry run lists them.</summary>
    public static Column[] Settings(Grid grid) =>
    [
        Column.Text("clustering", grid.Names()),
        .. grid.Columns().Select(column => Column.Text(column.Name, Array.ConvertAll(column.Values, value => value ?? "NA"))),
    ];

    public static IEnumerable<string> Omissions(Grid grid) =>
        grid.Dropped.Select(reason => $"Some combinations were left out. {reason}");

    /// <summary>Publishes the labels as part 0, and tells of them and of the grid.</summary>
    /// <param name="context">Of the step that describes the method.</param>
    /// <param name="labels">The result, of the sampled cells.</param>
    /// <param name="confidence">Of the same cells; by default their co-clustering with their own cluster.</param>
    /// <param name="more">What the method adds, given the result as it is numbered.</param>
    public MethodOutput Describe(StepContext context, int[] labels, float[]? confidence, Func<Clustering, MethodOutput> more)
    {
        Clustered[] rows = [.. context.LoadEach(Rows)];
        var (ensemble, names) = (Array.ConvertAll(rows, row => row.Main.Clusters.ToClustering()), Grid.Names());
        var (found, shared) =
            EnsembleTables.Of(context, Run.Sample, ensemble, labels, confidence ?? ClassConfidence.Of(ensemble, labels));
        context.SavePart(0, found.Clusters);

        var own = more(found.OfSample);
        var failed =
            names.Where((_, row) => rows[row].Main.Failed).Select(name => $"The clustering {name} failed, and labels no cell.");
        return Run.Sample.Disclose(context, new(
            [.. shared.CellColumns, .. own.CellColumns], [.. shared.ClusterColumns, .. own.ClusterColumns],
            [.. shared.Tables, Table(rows, ensemble, found.OfSample), Tracking(names, rows, found.OfSample), .. own.Tables],
            new Remarks([new("clusterings", rows.Length)], [.. Run.Options.Warnings ?? [], .. Omissions(Grid), .. failed])
                .And(own.Remarks))
        {
            LongTables = [EnsembleTables.Labels(context, Run, "clusterings.tsv", names, ensemble)],
            Report = new($"{Wording.Input(Run, Grid.Rows)}{Sentence()} {own.Report?.Methods}".TrimEnd(),
            [
                .. own.Report?.Sections ?? [],
                new("clusterings", "The clusterings side by side",
                    "The cluster of each cell (columns) in each clustering. Blocks that run through all rows hold up; gaps are "
                    + "unassigned.",
                    SectionKind.HeatMap, "tracking.tsv")
                {
                    Y = "clustering", Scale = ColourScale.Categories, XLabel = "cells", ColourLabel = "cluster",
                },
                new("grid", "The grid",
                    "Each clustering's settings, and its adjusted Rand index with the result over the cells that both assign.",
                    SectionKind.Table, "grid.tsv"),
            ]),
        });
    }

    private string Sentence() =>
        $"{Grid.Rows.Length:N0} clusterings were made as in clusterExperiment (seed {Run.Options.Functions.Seed}), with "
        + string.Join("; ", Grid.Columns()
            .Select(column => (column.Name, Values: column.Values.OfType<string>().Distinct().ToArray()))
            .Where(column => column.Values is not ["false"])
            .Select(column => $"{column.Name.Replace('_', ' ')} = {string.Join(", ", column.Values)}"))
        + $". In the first: {Wording.Of(Grid.Rows[0])}";

    private Table Table(Clustered[] rows, Clustering[] ensemble, Clustering result) => new("grid.tsv",
    [
        .. Settings(Grid), .. EnsembleOutput.Members(ensemble, result),
        .. rows.Any(row => row.Main.Search is not null)
            ? [Column.Whole("best_k", Array.ConvertAll(rows, row => row.Main.Search?.Best ?? 0), missing: 0)]
            : Array.Empty<Column>(),
        .. rows.Any(row => row.Search is not null)
            ? [Column.Text("stop", Array.ConvertAll(rows, row => row.Search is null ? "NA" : Wording.Of(row.Search.Stop)))]
            : Array.Empty<Column>(),
    ]);

    /// <summary>The result above evenly spaced rows. Only a row's largest clusters get a colour.</summary>
    private static Table Tracking(string[] names, Clustered[] rows, Clustering result)
    {
        static Clustering Largest(int[] labels) => Grouping.BySize(labels).First(MostColours).ToClustering();
        var shown = ResamplingReport.Evenly([.. Enumerable.Range(0, rows.Length)], MostTracked);
        return ResamplingReport.Tracking(
            Column.Text("clustering", ["result", .. shown.Select(row => names[row])]),
            [Largest(PartialLabels.Of(result)), .. shown.Select(row => Largest(rows[row].Main.Clusters.Labels))]);
    }
}

/// <summary>Part 0 holds the first clustering, of the kept cells.</summary>
[Kind("describe-many", 1)]
internal sealed record DescribeMany(GridResult Result) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var note = $"These are the clusters of {Result.Grid.Names()[0]}, the first of {Result.Rows.Length:N0} clusterings. All "
            + "are in clusterings.tsv.";
        return Result.Describe(
            context, context.Load(Result.Rows[0]).Main.Clusters.Labels, null, _ => new([], [], [], new([], [], [note])));
    }
}
