using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>clusterSingle.</summary>
[Kind("cluster-single", 1)]
internal sealed record SingleWorkflow(Dataset Data, Recipe Recipe, RunOptions Options) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var run = await ClusteringRun.BeginAsync(job, Data, Options, [Recipe]);
        var rows = await run.ClusterAsync(job, [Recipe]);
        return await run.ConcludeAsync(job, await job.RunAsync(new DescribeSingle(run, Recipe, rows[0])));
    }
}

/// <summary>clusterMany.</summary>
[Kind("cluster-many", 1)]
internal sealed record ManyWorkflow(Dataset Data, Grid Grid, RunOptions Options) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var run = await ClusteringRun.BeginAsync(job, Data, Options, Grid.Rows);
        var rows = Array.ConvertAll(await run.ClusterAsync(job, Grid.Rows), row => row.Result);
        return await run.ConcludeAsync(job, await job.RunAsync(new DescribeMany(new(run, Grid, rows))));
    }
}

/// <summary>RSEC: the grid, its consensus, a tree of the clusters, and the merging of those that few genes tell apart.</summary>
[Kind("cluster-rsec", 1)]
internal sealed record RsecWorkflow(Dataset Data, Grid Grid, ProportionOptions Consensus, MergeOptions Merge, RunOptions Options)
    : Workflow
{
    /// <summary>Every node is tested in every gene.</summary>
    private const int MostMerged = 1000;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var merge = Merge.For(Data);
        var run = await ClusteringRun.BeginAsync(job, Data, Options, Grid.Rows, merge.Dendrogram);
        var rows = Array.ConvertAll(await run.ClusterAsync(job, Grid.Rows), row => row.Result);
        var consensus =
            await job.StageAsync("Consensus", job => job.RunAsync(new FindConsensus(rows, Consensus, Options.Functions.Seed)));
        var merging = await job.StageAsync("Merging", job => TestAsync(job, run, consensus.Part<Grouping>(0), merge));
        if (merging.Problem is { } problem && merge.StopOnErrors)
            throw new InputException($"{problem} Leave out --stop-on-errors to get the result so far.");
        return await run.ConcludeAsync(
            job, await job.RunAsync(new DescribeRsec(new(run, Grid, rows), consensus, Consensus, merging, merge)));
    }

    private async Task<Merging> TestAsync(JobContext job, ClusteringRun run, Artifact<Grouping> labels, MergeOptions merge)
    {
        var clusters = await job.FetchAsync(new NestGroups(run.Sample.Cells.Labels, [labels]));
        if (clusters.Count is < 2 or > MostMerged)
            return new(Problem:
                $"The consensus has {clusters.Count:N0} {(clusters.Count == 1 ? "cluster" : "clusters")}, and a tree takes "
                + $"2 to {MostMerged:N0}, so nothing was merged. Try another --consensus-proportion or --consensus-min-size.");
        var tree = await job.RunAsync(new BuildClusterTree(await run.ReduceAsync(job, clusters, merge.Dendrogram), labels));
        if (merge.Method == MergeMethod.None || Data.Values == ValueKind.Distances) return new(tree);

        var values = await GeneRuns.OfAsync(job, run.Cells, merge.Test == GeneTest.Limma ? run.Values : Data.Raw(), clusters);
        var tests = await job.RunAsync(new TestNodes(values, labels, tree, merge.Test));
        return (await job.LoadAsync(tests)).Problem is { } problem
            ? new(tree, Problem: $"Nothing was merged. {problem}")
            : new(tree, await job.RunAsync(new EstimateShares(tests.Part<NodeTests>(0), merge.LeastChange)));
    }
}
