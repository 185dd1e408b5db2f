using System.Text;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Leaders;

/// <summary>The best restart's clusters, which are part 0, with their leaders and their hierarchy.</summary>
[Kind("describe-leaders", 1)]
internal sealed record DescribeLeaders(Restart[] Restarts, int Best, Artifact<GeneNames> Names, LeadersRequest Request)
    : GatherStep<MethodOutput>
{
    private static readonly Section Iterations = new(
        "iterations", "Restarts", "The summed error of the units after each assignment. The restart that ends lowest is kept.",
        SectionKind.Lines, "iterations.tsv")
    { X = "iteration", Y = "error", Colour = "restart" };

    private static readonly Section Profiles = new(
        "leaders", "Leaders", "The value of each component in each cluster's leader.", SectionKind.HeatMap, "leaders.tsv")
    { Y = "component", Scale = ColourScale.Amounts };

    private static readonly Section Hierarchy = new(
        "hierarchy", "Hierarchy of the leaders", "Each merge is the one that raises the summed error least, by its height.",
        SectionKind.Tree, "hierarchy.tsv")
    { XLabel = "cluster", YLabel = "rise of the error" };

    private ErrorMeasure Measure => Request.Search.Measure;

    private string Word => Measure.ToString().ToLowerInvariant();

    protected override MethodOutput Run(StepContext context)
    {
        var (best, names) = (Restarts[Best], context.Load(Names).Ids);
        var pass = LeadersPass.Join(context.LoadEach(best.Last));
        var (clusters, numbers) = (Grouping.BySize(pass.Labels), new int[Request.K]);
        context.SavePart(0, clusters);
        for (var unit = 0; unit < pass.Labels.Length; unit++) numbers[pass.Labels[unit]] = clusters.Labels[unit];
        var (leaders, sums) = (context.Load(best.Search).Leaders.Subset(Arrays.Inverse(numbers)), pass.Sums.Pool(numbers));
        var output = new MethodOutput(
            [Column.Significant("error", pass.Errors, 6)],
            [Column.Significant("error", Array.ConvertAll(clusters.Members(), own => own.Sum(unit => pass.Errors[unit])), 10)],
            [LeaderTable("leaders.tsv", names, leaders), IterationTable()],
            new([new("error", best.Errors[^1]), new("bestRestart", Best + 1)], [.. Warnings(leaders, sums)],
                Measure == ErrorMeasure.D2
                    ? ["d2 has no hierarchy, because the median of a union does not follow from its parts."]
                    : []))
        {
            Report = new(Methods(), [Profiles, Iterations]),
        };
        return Measure == ErrorMeasure.D2 || Request.K == 1 ? output : WithHierarchy(context, output, sums, clusters, names);
    }

    private MethodOutput WithHierarchy(
        StepContext context, MethodOutput output, ClusterSums sums, Grouping clusters, string[] names)
    {
        var tree = LeadersTree.Build(sums, Measure, Request.Search.Penalty);
        output = output with
        {
            Tables = [.. output.Tables, ResultTables.Tree(Hierarchy.File, tree, Leaf)],
            LongTables =
                [new("hierarchy.nwk", [context.SavePart(1, new TableRows(Encoding.UTF8.GetBytes(tree.ToNewick(Leaf) + "\n")))])],
            Report = new(
                $"{output.Report!.Methods} The clusters were then merged, each time by the least rise of that error.",
                [Hierarchy, .. output.Report.Sections]),
        };
        if (Request.Merged is not { } count) return output;
        var merged = tree.Cut(count).Labels;
        return output with
        {
            CellColumns = [.. output.CellColumns, ResultTables.Labels("merged", Arrays.Gather<int>(merged, clusters.Labels))],
            ClusterColumns = [.. output.ClusterColumns, ResultTables.Labels("merged", merged)],
            Tables = [.. output.Tables, LeaderTable("merged_leaders.tsv", names, sums.Pool(merged).Leaders(Measure))],
        };

        static string Leaf(int cluster) => FormattableString.Invariant($"{cluster + 1}");
    }

    private static Table LeaderTable(string file, string[] names, Observations leaders) => new(file,
    [
        Column.Text("component", names),
        .. Enumerable.Range(0, leaders.Count).Select(one => Column.Significant($"leader_{one + 1}", leaders[one].ToArray(), 12)),
    ]);

    private Table IterationTable() => new(Iterations.File,
    [
        ResultTables.Labels("restart", [.. Restarts.SelectMany((own, restart) => own.Errors.Select(_ => restart))]),
        ResultTables.Labels("iteration", [.. Restarts.SelectMany(own => Arrays.Sequence(own.Errors.Length))]),
        Column.Significant("error", Arrays.Concat(Restarts.Select(own => own.Errors)), 10),
    ]);

    private IEnumerable<string> Warnings(Observations leaders, ClusterSums sums)
    {
        if (Restarts.Count(own => own.State == SearchState.Emptied) is > 0 and var emptied)
            yield return $"{emptied} of {Restarts.Length} restarts were dropped because a cluster became empty.";
        if (Restarts[Best].State == SearchState.OutOfIterations)
            yield return $"The leaders still moved after {Request.Search.MostIterations} iterations. Raise --max-iterations.";

        // Of the leaders' values in components that some unit has.
        var present = Array.ConvertAll(sums.Pool(new int[Request.K]).Positive, units => units > 0);
        var zeros = leaders.Values.Where((_, at) => present[at % present.Length]).Average(value => value == 0 ? 100.0 : 0);
        var effect = Measure switch
        {
            ErrorMeasure.D1 => null,
            ErrorMeasure.D2 => zeros > 50 ? "the median of a component that most members lack is zero" : null,
            ErrorMeasure.D3 or ErrorMeasure.D4 =>
                "a unit pays the penalty for each component that a cluster lacks, which freezes clusters",
            _ => "one member's zero makes the leader zero",
        };
        if (zeros > 0 && effect is not null)
            yield return $"{Word} degenerates on sparse data: {effect}, and {zeros:G3}% of the leaders' values are zero. "
                + (Measure == ErrorMeasure.D2 ? "Use" : "Add --add-count 1, or use") + " --err-measure d1.";
    }

    private string Methods() =>
        $"The input's values, {(Request.Units.PseudoCount > 0 ? $"plus {Request.Units.PseudoCount} and " : "")}"
        + (Request.Units.AsProbabilities ? "taken as probabilities" : "divided by each unit's sum")
        + $", were clustered by the adapted leaders method with k = {Request.K} and the error measure {Word}, "
        + (Request.Given is null ? $"keeping the best of {Restarts.Length} restarts." : "starting from given leaders.");
}
