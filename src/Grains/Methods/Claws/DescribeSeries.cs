using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Claws;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Claws;

/// <summary>The tables and sections of claws on series. Part 0 has the clusters.</summary>
[Kind("describe-series", 1)]
internal sealed record DescribeSeries(
    MedoidGroups Groups, Artifact<Observations> Curves, PamResult Fit, Artifact<CellNames> Names, ClawsOptions Claws,
    SeriesOptions Series) : GatherStep<MethodOutput>
{
    private static readonly Section[] Sections =
    [
        new("synchrones", "Synchrones", "Each cluster's summed series, divided by their number.", SectionKind.Lines, "curves.tsv")
            { X = "time", Y = "mean", Colour = "cluster" },
        new("medoids", "Medoids", "The series that stands for each cluster.", SectionKind.Lines, "curves.tsv")
            { X = "time", Y = "medoid", Colour = "cluster" },
        new("group-curves", "Groups",
            "The mean curve of each group. Stage 2 joins them by shape, whatever their offset, sign or size.",
            SectionKind.Lines, "group_curves.tsv")
            { X = "time", Y = "mean", Panel = "cluster", Colour = "cluster", Line = "group" },
    ];

    protected override MethodOutput Run(StepContext context)
    {
        var (groups, synchrones, curves) = (context.Load(Groups.Labels), context.Load(Groups.Synchrones), context.Load(Curves));
        var clusters = Grouping.BySize(Arrays.Gather<int>(Fit.Labels, groups.Labels));
        context.SavePart(0, clusters);
        var (clusterOf, centres) = (groups.Commonest(clusters).Labels, new int[clusters.Groups]);
        var totals = Synchrones.Empty(clusters.Groups, curves.Features);
        for (var group = 0; group < groups.Groups; group++)
            totals.Add(clusterOf[group], synchrones.Sums[group], synchrones.Sizes[group]);
        foreach (var centre in Fit.Medoids) centres[clusterOf[centre]] = centre;

        var medoids = Arrays.Gather<string>(context.Load(Names).Names, Groups.Medoids);
        int[] listed = [.. Arrays.Sequence(groups.Groups).OrderBy(group => clusterOf[group])];
        Column Repeated(string name, int[] labels) =>
            ResultTables.Labels(name, [.. labels.SelectMany(label => Enumerable.Repeat(label, curves.Features))]);
        Table[] tables =
        [
            GroupTable.Of(groups, clusters, medoids),
            new("curves.tsv", [Repeated("cluster", Arrays.Sequence(clusters.Groups)), .. Points(curves.Subset(centres), totals)]),
            new("group_curves.tsv",
            [
                Repeated("group", listed), Repeated("cluster", Arrays.Gather<int>(clusterOf, listed)),
                .. Points(curves.Subset(listed), synchrones.Subset(listed)),
            ]),
        ];
        return new(
            [ResultTables.Labels("group", groups.Labels)], [Column.Text("medoid", Arrays.Gather<string>(medoids, centres))],
            tables,
            new([new("groups", groups.Groups), new("stage2Cost", Fit.Cost)], Claws.Shortfall(clusters.Groups, "series"),
                [$"The rows were taken as series of {curves.Features:N0} points. If they are cells, add --units cells."]))
        {
            Report = new(Methods(), Series.Route == SeriesRoute.Synchrones ? Sections : Sections[..^1]),
        };
    }

    private static Column[] Points(Observations medoids, Synchrones synchrones) =>
    [
        Column.Whole("time", [.. medoids.Values.Select((_, at) => at % medoids.Features + 1)]),
        Column.Significant("medoid", medoids.Values, 10), Column.Significant("synchrone", synchrones.Sums.Values, 10),
        Column.Significant("mean", synchrones.Means().Values, 6),
    ];

    private string Methods() =>
        $"Series were clustered with CLAWS. Their {Series.Contributions.Kind.ToString().ToLowerInvariant()} wavelet "
        + $"contributions ({Series.Contributions.Filter}) were reduced to {Claws.Rounds.Medoids:N0} medoids by iterated PAM in "
        + $"groups of at most {Claws.Rounds.GroupSize:N0}"
        + (Series.Tasks == 1 ? "" : $", in {Series.Tasks:N0} tasks")
        + (Series.Timing == WerTiming.Mix ? ", with both stages run in each task first. " : ". ")
        + (Series.Route == SeriesRoute.Synchrones
            ? "The series nearest to each medoid were summed, and these synchrones were clustered by PAM on WER distances."
            : "The medoids were clustered by PAM on WER distances, and each series joined the nearest of the final medoids.");
}
