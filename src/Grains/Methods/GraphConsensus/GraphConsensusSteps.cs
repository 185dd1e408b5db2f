using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.GraphConsensus;

/// <summary>
/// The cell at each position of a neighbour index. Graphs and replicates use positions, which keep neighbours close.
/// </summary>
internal sealed record CellOrder(int[] Cells);

/// <summary>Part 0 is the order.</summary>
[Kind("index-points", 1)]
internal sealed record IndexPoints(Artifact<Points> Points, bool ByDirection, long Seed) : GatherStep<NeighbourIndex>
{
    protected override NeighbourIndex Run(StepContext context)
    {
        var index = GraphReplicates.Index(context.Load(Points), ByDirection, Seed);
        context.SavePart(0, new CellOrder(index.Order));
        return index;
    }
}

/// <summary>The distances are dropped: the graph does not use them.</summary>
[Kind("search-range", 1)]
internal sealed record SearchRange(Artifact<NeighbourIndex> Index, int Start, int Count) : ReplicateStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context) =>
        context.Load(Index).SearchRange(Start, Count) with { Distances = [] };
}

[Kind("join-neighbours", 1)]
internal sealed record JoinNeighbours(Artifact<NeighbourLists>[] Ranges, int Cells) : GatherStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context)
    {
        var width = context.Load(Ranges[0]).Width;
        var (indices, at) = (LargeArrays.Uninitialised<int>(checked(Cells * width)), 0);
        foreach (var range in context.LoadEach(Ranges))
        {
            range.Indices.CopyTo(indices, at);
            at += range.Indices.Length;
        }
        return new(width, indices, []);
    }
}

/// <summary>Some columns of the label matrix.</summary>
internal sealed record LabelColumns(Clustering[] Columns);

/// <summary>The labels of some replicates at each rung of the ladder. If there are none here, part r holds rung r.</summary>
internal sealed record ReplicateBatch(LabelColumns[] Rungs)
{
    public static Clustering[] Rung(StepContext context, Artifact<ReplicateBatch>[] batches, int rung) =>
        [.. context.LoadEach(batches).Zip(batches, (held, batch) =>
            held.Rungs is [] ? context.Load(batch.Part<LabelColumns>(rung)) : held.Rungs[rung]).SelectMany(own => own.Columns)];
}

[Kind("cluster-replicates", 2)]
internal sealed record ClusterReplicates(Artifact<NeighbourLists> Neighbours, double[] Ladder, long Seed, int First, int Count)
    : ReplicateStep<ReplicateBatch>
{
    // Up to here a request to the store costs more than the rungs that a reader does not need.
    private const int MostLabelsTogether = 1 << 21;

    // A replicate's graph, its lists of edges while it is built, and what the collector has yet to take.
    private const long BytesPerCell = 1000;

    protected override ReplicateBatch Run(StepContext context)
    {
        var neighbours = context.Load(Neighbours);
        var replicates = WorkingMemory.With(BytesPerCell * neighbours.Count, () =>
            Enumerable.Range(First, Count).Select(one => GraphReplicates.Cluster(neighbours, Ladder, Seed, one)).ToArray());
        LabelColumns[] rungs = [.. Ladder.Select((_, rung) => new LabelColumns(Array.ConvertAll(replicates, one => one[rung])))];
        if ((long)neighbours.Count * Count * Ladder.Length <= MostLabelsTogether) return new(rungs);
        for (var rung = 0; rung < rungs.Length; rung++) context.SavePart(rung, rungs[rung]);
        return new([]);
    }
}

[Kind("compare-replicates", 1)]
internal sealed record CompareReplicates(Artifact<ReplicateBatch>[] Batches, int Rung) : CoClusteringStep<Agreement>
{
    protected override Agreement Run(StepContext context) => Agreement.Of(ReplicateBatch.Rung(context, Batches, Rung));
}

[Kind("reduce-replicates", 2)]
internal sealed record ReduceReplicates(
    Artifact<ReplicateBatch>[] Batches, double[] Ladder, Agreement[] Agreements, Artifact<Points> Points,
    Artifact<CellOrder> Order,
    GraphConsensusOptions Options) : CoClusteringStep<FoundConsensus>
{
    protected override FoundConsensus Run(StepContext context)
    {
        var result = ConsensusClusters.Reduce(
            Agreements, rung => ReplicateBatch.Rung(context, Batches, rung), context.Load(Points),
            context.Load(Order).Cells, Options);
        return new(context.SavePart(0, Grouping.Of(result.Clusters)), context.SavePart(1, result), Ladder, Agreements);
    }
}
