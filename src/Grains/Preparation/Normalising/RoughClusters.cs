using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>The words of <c>--pool-clusters</c>.</summary>
internal enum RoughClustering
{
    /// <summary>Walktrap if every batch is small enough to be clustered whole, and otherwise Louvain.</summary>
    Auto = 0,
    Walktrap = 1,
    Louvain = 2,
    Hclust = 3,

    /// <summary>Each batch is one cluster.</summary>
    None = 4,
}

/// <summary>scran's quickCluster. Its blocks are the batches, and a large batch is cut into runs of consecutive cells.</summary>
internal sealed record RoughClusters(RoughClustering Method = RoughClustering.Auto, int FewestCells = 100)
{
    // Walktrap and Ward hold all pairs of a block's cells; Louvain holds its graph.
    private const int MostPaired = 5000, MostInGraph = 20_000;

    /// <summary>The clusters of all cells, and a sentence on how they were found.</summary>
    public async Task<(Groups Clusters, string Note)> RunAsync(JobContext job, Prepared cells)
    {
        var batches = cells.Batches?.Cells ?? cells.Kept;
        if (Method == RoughClustering.None) return (batches, "");
        var method = Method != RoughClustering.Auto ? Method
            : batches.Sizes.Max() <= MostPaired ? RoughClustering.Walktrap
            : RoughClustering.Louvain;
        var most = method == RoughClustering.Louvain ? MostInGraph : MostPaired;
        var blocks = await job.FetchAsync(new CutGroups(batches.Labels, most));
        var divisible = blocks with { Sizes = Array.ConvertAll(blocks.Sizes, size => size < 2L * FewestCells ? 0 : size) };
        var points = await QuickComponents.RunAsync(job, await LibraryFactors.LogsAsync(job, cells), divisible);
        var inner = await Task.WhenAll(
            points.Select(async own => own is null ? null : await job.RunAsync(new ClusterRoughly(own, method, FewestCells))));
        var clusters = await job.FetchAsync(new NestGroups(blocks.Labels, inner));
        return (clusters, clusters.Count == blocks.Count && blocks.Count == 1 ? "All cells were pooled as one cluster."
            : $"Cells were pooled within {clusters.Count:N0} rough clusters, found by "
                + (method == RoughClustering.Hclust ? "Ward's linkage" : method)
                + (blocks.Count > batches.Count ? $" in runs of at most {most:N0} cells." : "."));
    }
}

[Kind("cut-groups", 1)]
internal sealed record CutGroups(Artifact<Grouping> Whole, int MostCells) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) =>
        Groups.Save(context, 0, context.Load(Whole).Divide(MostCells, inTurn: false));
}

[Kind("cluster-roughly", 1)]
internal sealed record ClusterRoughly(Artifact<Points> Points, RoughClustering Method, int FewestCells) : ReplicateStep<Grouping>
{
    protected override Grouping Run(StepContext context)
    {
        var points = context.Load(Points);
        return Grouping.Of(Method == RoughClustering.Louvain
            ? QuickCluster.ByLouvain(points, FewestCells)
            : WorkingMemory.With(Walktrap.Bytes(points.Count), () => Method == RoughClustering.Hclust
                ? QuickCluster.ByTree(points, FewestCells)
                : QuickCluster.Cluster(points, QuickCluster.Neighbours, FewestCells)));
    }
}
