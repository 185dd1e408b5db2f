using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;

namespace ScClust.Grains.Methods.GraphClustering;

internal sealed record StoredGraph(int[] Offsets, int[] Targets, float[] Weights)
{
    public WeightedGraph Open() => new(Offsets, Targets, Weights);
}

[Kind("sampled-points", 1)]
internal sealed record SampledPoints(Artifact<Points> Points, CellSample Sample) : GatherStep<Points>
{
    protected override Points Run(StepContext context) => Sample.Of(context, context.Load(Points));
}

[Kind("rank-distances", 1)]
internal sealed record RankDistances(Artifact<DistanceMatrix> Distances, int Neighbours) : GatherStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context) => GivenNeighbours.Of(context.Load(Distances), Neighbours);
}

[Kind("build-graph", 1)]
internal sealed record BuildGraph(Artifact<NeighbourLists> Neighbours, EdgeWeights Weights, double Prune)
    : GatherStep<StoredGraph>
{
    protected override StoredGraph Run(StepContext context) =>
        SharedNeighbours.Build(context.Load(Neighbours), Weights, Prune) is { Targets: [_, ..] } graph
            ? new(graph.Offsets, graph.Targets, graph.Weights)
            : throw new InputException($"No edge of the graph weighs {Prune} or more. Lower --prune-snn.");
}

[Kind("optimise-graph", 1)]
internal sealed record OptimiseGraph(Artifact<StoredGraph> Graph, ModularityOptions Options, long Seed, int Start)
    : ReplicateStep<ScoredPartition>
{
    protected override ScoredPartition Run(StepContext context) =>
        ModularityClustering.Start(context.Load(Graph).Open(), Options, Seed, Start);
}

[Kind("walk-graph", 1)]
internal sealed record WalkGraph(Artifact<StoredGraph> Graph, int Steps) : ReplicateStep<ScoredPartition>
{
    protected override ScoredPartition Run(StepContext context)
    {
        var graph = context.Load(Graph).Open();
        var found = WorkingMemory.With(Walktrap.Bytes(graph.Nodes), () => Walktrap.Cluster(graph, Steps));
        return new(found, Modularity.Of(graph, found.Labels));
    }
}

/// <summary>The edges from some cells to later ones.</summary>
[Kind("write-edges", 1)]
internal sealed record WriteEdges(Artifact<StoredGraph> Graph, CellSample Sample, Artifact<CellNames> Names, int Start, int Count)
    : ReplicateStep<TableRows>
{
    protected override TableRows Run(StepContext context)
    {
        var (graph, names) = (context.Load(Graph).Open(), Sample.Names(context, Names));
        var edges = Enumerable.Range(Start, Math.Min(Count, graph.Nodes - Start))
            .SelectMany(cell => graph.TargetsOf(cell).ToArray()
                .Zip(graph.WeightsOf(cell).ToArray(), (other, weight) => (From: cell, To: other, Weight: weight)))
            .Where(edge => edge.From < edge.To).Order().ToArray();
        Column[] columns =
        [
            Column.Text("from", Array.ConvertAll(edges, edge => names[edge.From])),
            Column.Text("to", Array.ConvertAll(edges, edge => names[edge.To])),
            Column.Significant("weight", Array.ConvertAll(edges, edge => (double)edge.Weight), 6),
        ];
        return TableRows.Of(columns, first: Start == 0);
    }
}

[Kind("add-long-table", 1)]
internal sealed record AddLongTable(Artifact<MethodOutput> Output, LongTable Table) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context) => context.Load(Output) with { LongTables = [Table] };
}
