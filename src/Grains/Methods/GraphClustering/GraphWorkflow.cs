using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.GraphClustering;

/// <param name="Size">Of a cell's neighbourhood, itself included.</param>
/// <param name="Weights">Of the edges.</param>
/// <param name="Prune">Lighter edges are left out.</param>
/// <param name="Optimiser">Null for Walktrap.</param>
internal sealed record GraphRequest(int Size, EdgeWeights Weights, double Prune, ModularityOptions? Optimiser)
{
    public int WalkSteps { get; init; } = 4;

    /// <summary>Genes whose normalised values take the place of components.</summary>
    public string[]? Genes { get; init; }

    public int? Sample { get; init; }

    /// <summary>Whether to write the graph.</summary>
    public bool Export { get; init; }
}

/// <summary>One clustering of a shared-neighbour graph, as by Seurat's FindClusters or by scran.</summary>
[Kind("cluster-graph", 1)]
internal sealed record GraphWorkflow(Dataset Data, PreparationOptions Preparation, GraphRequest Request, ConclusionOptions Ending)
    : Workflow
{
    private const int CellsPerExport = 4096;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 3);
        RequireRoom(CellSample.Planned(cells, Request.Sample));
        var points = Data.Values == ValueKind.Distances ? null
            : Request.Genes is { } genes ? await OfGenesAsync(job, cells, genes)
            : await Embedding.OfAsync(job, cells);
        var sample = await CellSample.DrawAsync(job, cells, points, Request.Sample, Ending.Seed);
        var graph = await job.StageAsync("Graph", async job =>
            await job.RunAsync(new BuildGraph(await NeighboursAsync(job, points, sample), Request.Weights, Request.Prune)));
        var found = await job.StageAsync("Communities", async job => await job.RunAsync(new SettleCommunities(
            graph, await job.RunAllAsync(Starts(graph)), Request with { Genes = null, Export = false }, sample)));
        return await Conclusion.RunAsync(job, cells, points, found.Part<Grouping>(0), Ending, async _ =>
            Request.Export ? await job.RunAsync(new AddLongTable(found, await EdgesAsync(job, graph, sample))) : found);
    }

    private async Task<LongTable> EdgesAsync(JobContext job, Artifact<StoredGraph> graph, CellSample sample) => new(
        "graph.tsv", await job.StageAsync("Edges", job => job.RunAllAsync(
            Enumerable.Range(0, (sample.Count - 1) / CellsPerExport + 1)
                .Select(run => new WriteEdges(graph, sample, Data.CellNames, run * CellsPerExport, CellsPerExport)))));

    private void RequireRoom(int cells)
    {
        if (Request.Optimiser is null)
            WalktrapRoom.Require(cells, "The graph", $"Choose another --algorithm, or add --sample {Walktrap.MostNodes / 2}.");
        if (Data.Values == ValueKind.Distances && Numerics.Distances.DistanceMatrix.Bytes(cells) > WorkingMemory.Budget)
            throw new InputException($"The distances of {cells:N0} cells do not fit in memory. Raise --memory, or give counts.");
    }

    private async Task<Embedding> OfGenesAsync(JobContext job, Prepared cells, string[] genes)
    {
        var listed = await job.RunAsync(new FindListedGenes(Data.GeneNames, genes, "--genes-use"));
        var values = await SomeRows.OfAsync(job, cells.Values, listed.Part<GeneList>(1));
        var points = await job.StageAsync("Features", job => FeaturePoints.RunAsync(job, values, cells.Kept, [0]));
        return new(points[0], cells.Cells, Pca: null) { Supplements = [listed.Part<Supplement>(0)] };
    }

    private async Task<Artifact<NeighbourLists>> NeighboursAsync(JobContext job, Embedding? points, CellSample sample)
    {
        var others = Math.Min(Request.Size, sample.Count) - 1;
        if (points is null)
            return await job.RunAsync(
                new RankDistances(await job.RunAsync(new GivenDistances(Data.Raw(), Data.CellNames)), others));
        var own = sample.Places is null ? points.Points : await job.RunAsync(new SampledPoints(points.Points, sample));
        return await NeighbourSearch.RunAsync(job, own, sample.Count, new(others, Ending.Seed));
    }

    // A start's key leaves out the number of starts, so that asking for more reuses the earlier ones.
    private IEnumerable<Step<ScoredPartition>> Starts(Artifact<StoredGraph> graph) => Request.Optimiser is { } optimiser
        ? Enumerable.Range(0, optimiser.Starts).Select(
            start => new OptimiseGraph(graph, optimiser with { Starts = 1, GroupSingletons = false }, Ending.Seed, start))
        : [new WalkGraph(graph, Request.WalkSteps)];
}
