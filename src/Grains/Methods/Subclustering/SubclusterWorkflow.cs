using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.GraphConsensus;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Subclustering;

/// <summary>The words of <c>subcluster --algorithm</c>.</summary>
internal enum SubclusterAlgorithm
{
    Walktrap = 0,
    Consensus = 1,
}

/// <summary>scran's quickSubCluster: each group is clustered on its own genes and components.</summary>
/// <param name="Data">The input.</param>
/// <param name="Preparation">As in the result.</param>
/// <param name="Clusters">The result's labels of all cells.</param>
/// <param name="Divided">The same, but the clusters that stay whole are empty.</param>
/// <param name="Algorithm">What divides a group.</param>
/// <param name="Neighbours">Of each cell in Walktrap's graph.</param>
/// <param name="Ending">As in the result.</param>
[Kind("subcluster", 1)]
internal sealed record SubclusterWorkflow(
    Dataset Data, PreparationOptions Preparation, Artifact<Grouping> Clusters, Groups Divided, SubclusterAlgorithm Algorithm,
    int Neighbours, ConclusionOptions Ending) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Algorithm == SubclusterAlgorithm.Walktrap) RequireRoom();
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        var inner = await job.StageAsync("Subclusters", job => Algorithm == SubclusterAlgorithm.Walktrap
            ? WalkAsync(job, cells)
            : GraphConsensusRun.EachAsync(job, cells, Divided, new() { Seed = Ending.Seed }, fewestCells: 2));
        var parts = await job.FetchAsync(new NestGroups(Clusters, inner));
        return await RefreshWorkflow.ConcludeAsync(job, cells, parts.Labels, renumber: true, Ending);
    }

    private void RequireRoom()
    {
        const string Remedy = "Add --algorithm consensus, which takes any size, or name only the smaller clusters.";
        var (size, cluster) = Divided.Sizes.Select((size, at) => (size, at + 1)).MaxBy(group => group.size);
        WalktrapRoom.Require(size, $"Cluster {cluster}", Remedy);
    }

    private async Task<Artifact<Grouping>?[]> WalkAsync(JobContext job, Prepared cells)
    {
        // Features and scaled values have no trend to tell their noise by, and scran's steps know no batches or covariates.
        var points = Data.Values is ValueKind.Features or ValueKind.Scaled or ValueKind.Distances
            || cells is not { Batches: null, Covariates: null, Genes.Residuals: null }
            ? Array.ConvertAll(await Embedding.OfGroupsAsync(job, cells, Divided, fewestCells: 2), own => own?.Points)
            : await QuickComponents.RunAsync(job, cells.Values, Divided);
        return await Task.WhenAll(
            points.Select(async own => own is null ? null : await job.RunAsync(new WalkGroup(own, Neighbours))));
    }
}
