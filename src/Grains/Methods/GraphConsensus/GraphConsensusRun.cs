using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Store;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.GraphConsensus;

/// <summary>The consensus of one set of points.</summary>
/// <param name="Clusters">The labels of the points.</param>
/// <param name="Details">Confidence, stability and the rest.</param>
/// <param name="Ladder">The resolutions.</param>
/// <param name="Agreements">How the replicates agreed at each.</param>
internal sealed record FoundConsensus(
    Artifact<Grouping> Clusters, Artifact<GraphConsensusResult> Details, double[] Ladder, Agreement[] Agreements);

/// <summary><see cref="ConsensusClusters.Find"/>, fanned out.</summary>
internal static class GraphConsensusRun
{
    private const int QueriesPerStep = 16_384;

    // Replicates of few cells share a step, so that messages and files do not swamp them.
    private const int CellsPerStep = 25_000, MostReplicatesPerStep = 5;

    // Below this, a subsample has too few cells to show structure.
    private const int FewestCellsToDivide = 50;

    public static async Task<FoundConsensus> RunAsync(JobContext job, Embedding cells, GraphConsensusOptions options)
    {
        if (options.Problem(cells.Cells) is { } problem) throw new InputException(problem);
        options = options with { ByDirection = options.ByDirection && cells.ByDirection };
        var (index, neighbours) = await job.StageAsync("Neighbours", job => NeighboursAsync(job, cells, options));
        var (ladder, replicates, agreements) = await job.StageAsync("Replicates", async job =>
        {
            var batches =
                Enumerable.Range(0, options.Replicates).Chunk(Math.Clamp(CellsPerStep / cells.Cells, 1, MostReplicatesPerStep));
            for (var ladder = GraphReplicates.Ladder; ; ladder = GraphReplicates.Extend(ladder))
            {
                var replicates = await job.RunAllAsync(
                    batches.Select(batch => new ClusterReplicates(neighbours, ladder, options.Seed, batch[0], batch.Length)));
                var agreements =
                    await Task.WhenAll(ladder.Select((_, rung) => job.FetchAsync(new CompareReplicates(replicates, rung))));
                if (agreements[^1].Clusters >= options.MinClusters) return (ladder, replicates, agreements);
            }
        });
        return await job.StageAsync("Consensus", job => job.FetchAsync(new ReduceReplicates(
            replicates, ladder, agreements, cells.Points, index.Part<CellOrder>(0), options)));
    }

    /// <summary>Repeats the method inside each group, on the group's own genes and components.</summary>
    public static async Task<Groups> WithinAsync(JobContext job, Prepared cells, Groups groups, GraphConsensusOptions options) =>
        await job.FetchAsync(new NestGroups(groups.Labels, await EachAsync(job, cells, groups, options, FewestCellsToDivide)));

    /// <summary>The clusters inside each group; null for one that is too small or does not vary.</summary>
    public static async Task<Artifact<Grouping>?[]> EachAsync(
        JobContext job, Prepared cells, Groups groups, GraphConsensusOptions options, int fewestCells)
    {
        // Inside one cluster most cells sit around the origin, where direction is noise and would bury a rare type.
        var free = new GraphConsensusOptions { Replicates = options.Replicates, Seed = options.Seed, ByDirection = false };
        var embeddings = await Embedding.OfGroupsAsync(job, cells, groups, fewestCells);
        return await Task.WhenAll(embeddings.Select(async own => own is null ? null : (await RunAsync(job, own, free)).Clusters));
    }

    private static async Task<(Artifact<NeighbourIndex>, Artifact<NeighbourLists>)> NeighboursAsync(
        JobContext job, Embedding cells, GraphConsensusOptions options)
    {
        var index = await job.RunAsync(new IndexPoints(cells.Points, options.ByDirection, options.Seed));
        var ranges = await job.RunAllAsync(Enumerable.Range(0, (cells.Cells - 1) / QueriesPerStep + 1).Select(
            range =>
                new SearchRange(index, range * QueriesPerStep, Math.Min(QueriesPerStep, cells.Cells - range * QueriesPerStep))));
        return (index, ranges is [var only] ? only : await job.RunAsync(new JoinNeighbours(ranges, cells.Cells)));
    }
}
