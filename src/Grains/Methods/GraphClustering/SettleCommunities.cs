using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.GraphClustering;

/// <summary>Keeps the best start and deals with its lone cells. Part 0 holds the clusters of the kept cells.</summary>
[Kind("settle-communities", 1)]
internal sealed record SettleCommunities(
    Artifact<StoredGraph> Graph, Artifact<ScoredPartition>[] Starts, GraphRequest Request, CellSample Sample)
    : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var (graph, (best, quality)) = (context.Load(Graph).Open(), ModularityClustering.Best(context.LoadEach(Starts)));
        var sizes = best.Sizes();
        var labels = Request.Optimiser is null ? best.Labels
            : Request.Optimiser.GroupSingletons ? ModularityClustering.GroupSingletons(graph, best).Labels
            : Array.ConvertAll(best.Labels, label => sizes[label] > 1 ? label : Grouping.None);
        context.SavePart(0, Sample.Extend(context, labels, []).Clusters);

        var (lone, size) = (sizes.Count(cells => cells == 1), Math.Min(Request.Size, graph.Nodes));
        List<string> warnings = size < Request.Size ? [$"There are only {size} cells, so --k-param was lowered to that."] : [];
        if (lone > graph.Nodes / 10)
            warnings.Add($"{lone:N0} of {graph.Nodes:N0} cells joined no community. Lower --resolution or --prune-snn.");
        Finding[] findings = [new("quality", quality), new("edges", graph.Targets.Length / 2), new("singletons", lone)];
        var starts = context.LoadEach(Starts).Select(own => (own.Partition.Clusters, own.Quality)).ToArray();
        Table table = new("starts.tsv",
        [
            ResultTables.Numbers("start", starts.Length), Column.Whole("clusters", [.. starts.Select(own => own.Clusters)]),
            Column.Fixed("quality", starts.Select(own => own.Quality).ToArray(), 6),
        ]);
        Section section = new(
            "starts", "Random starts",
            "Starts of like quality but different numbers of clusters mean that no one answer stands out.",
            SectionKind.Table, table.FileName);
        return Sample.Disclose(context, new([], [], [table], new(findings, [.. warnings]))
        {
            Report = new(Sentences(size), starts.Length > 1 ? [section] : []),
        });
    }

    private string Sentences(int size)
    {
        var graph = $"Cells were joined if their neighbourhoods of {size} cells overlapped, with "
            + (Request.Weights switch { EdgeWeights.Jaccard => "Jaccard", EdgeWeights.Rank => "rank", _ => "count" })
            + (Request.Prune > 0 ? $" weights of at least {Request.Prune:G3}." : " weights.");
        if (Request.Optimiser is not { } options)
            return $"{graph} Walktrap found communities by walks of {Request.WalkSteps} steps.";
        var algorithm = options.Algorithm switch
        {
            GraphAlgorithm.LouvainRefined => "Louvain with multilevel refinement",
            GraphAlgorithm.Slm => "Smart local moving",
            var other => other.ToString(),
        };
        var function = options.Function == ModularityFunction.Standard ? "modularity" : "the constant Potts model";
        return $"{graph} {algorithm} optimised {function} at resolution {options.Resolution}"
            + (options.Starts > 1 ? $", and the best of {options.Starts} starts was kept." : ".");
    }
}
