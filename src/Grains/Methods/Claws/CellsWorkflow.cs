using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.GraphConsensus;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Claws;

/// <summary>How groups of cells are joined into clusters.</summary>
internal enum StageTwo
{
    /// <summary>Graph consensus on cells drawn from each group by its weight.</summary>
    Graph = 0,

    /// <summary>Weighted PAM on 1 - r between pseudo-bulk profiles.</summary>
    Pearson = 1,

    /// <summary>Weighted PAM on the distances between the groups' mean components.</summary>
    Euclidean = 2,
}

/// <summary>One run of both stages.</summary>
/// <param name="Groups">Of the kept cells.</param>
/// <param name="Clusters">Of the groups.</param>
/// <param name="Profiles">The groups' pseudo-bulk profiles, if they were compared.</param>
internal sealed record CellRun(MedoidGroups Groups, Artifact<Grouping> Clusters, Artifact<Observations>? Profiles);

/// <summary>The two stages of CLAWS on cells. No step holds the points of more than one piece of the embedding.</summary>
[Kind("claws-cells", 1)]
internal sealed record CellsWorkflow(
    Dataset Data, PreparationOptions Preparation, ClawsOptions Claws, StageTwo Joining, int Replicates,
    ConclusionOptions Ending) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Joining == StageTwo.Pearson
            && (Data.Values is not (ValueKind.Counts or ValueKind.Normalised) || Preparation.Batch?.Integration.Mixes() == true))
            throw new InputException(
                "Pseudo-bulk profiles are sums of counts, and keep any batch effect. For other values, or to integrate batches, "
                + "set --stage2 to graph or euclidean.");
        var cells =
            await Prepared.FromAsync(job, Data, Preparation, Joining == StageTwo.Graph ? GraphConsensusOptions.FewestCells : 3);
        if (Claws.Problem(cells.Cells, "cells") is { } problem) throw new InputException(problem);
        var points = await Embedding.InPiecesAsync(job, cells);
        var groups = await job.StageAsync("Stage 1", job =>
            Task.WhenAll(Enumerable.Range(0, Replicates).Select(replicate => StageOneAsync(job, points, replicate))));
        var described = await job.StageAsync("Stage 2", async job => await job.RunAsync(new DescribeCellRuns(
            await Task.WhenAll(groups.Select((own, replicate) => StageTwoAsync(job, cells, points, own, replicate))),
            new(cells.Kept, null, []), Data.CellNames, Data.GeneNames, points.Pca?.Genes, Claws, Joining)));
        return await Conclusion.RunAsync(
            job, cells, points, described.Part<Grouping>(0), Ending, _ => Task.FromResult(described));
    }

    /// <summary>
    /// Each run of cells is shuffled and reduced to K1 weighted medoids; then shuffled handfuls of those lists are.
    /// </summary>
    private async Task<MedoidGroups> StageOneAsync(JobContext job, Embedding points, int replicate)
    {
        Shuffle Order(string purpose, int index) => new(Claws.Seed, $"claws {purpose}", (long)replicate << 32 | (uint)index);
        var runs = points.Runs(Claws.ItemsPerStep);
        var lists = await job.RunAllAsync(
            runs.Select(run => new ReduceCells(run, points.ByDirection, Claws.Rounds, Order("cells", run.Start))));
        for (var level = 0; lists.Length > 1; level++)
        {
            Order("lists", level).Stream().Shuffle(lists.AsSpan());
            lists = await job.RunAllAsync(lists.Chunk(Math.Max(2, Claws.ItemsPerStep / Claws.Rounds.Medoids))
                .Select((some, index) => new ReduceCandidates(some, Claws.Rounds, Order($"level {level}", index))));
        }
        var shares = await job.RunAllAsync(runs.Select(run => new NearestMedoids(run, points.ByDirection, lists[0])));
        return await job.FetchAsync(new GatherGroups(shares, (await job.LoadAsync(lists[0])).Ids));
    }

    private async Task<CellRun> StageTwoAsync(
        JobContext job, Prepared cells, Embedding points, MedoidGroups groups, int replicate)
    {
        if (Joining == StageTwo.Graph)
        {
            var seed = unchecked(Claws.Seed + replicate);
            var delegates = await job.FetchAsync(new DrawDelegates(points.Pieces, groups.Labels, Claws.Rounds.Medoids, seed));
            var found = await GraphConsensusRun.RunAsync(
                job, new(delegates.Points, delegates.Count, points.Pca),
                new() { Seed = seed, MinClusters = Claws.K2 ?? 1, MaxClusters = Claws.K2 ?? int.MaxValue });
            return new(groups, await job.RunAsync(new ElectClusters(delegates.Groups, found.Clusters)), null);
        }
        var profiles = Joining == StageTwo.Pearson ? await ProfilesAsync(job, cells, points, groups) : null;
        return new(groups, await job.RunAsync(new ClusterGroups(groups.Synchrones, profiles, Claws.K2!.Value)), profiles);
    }

    private static async Task<Artifact<Observations>> ProfilesAsync(
        JobContext job, Prepared cells, Embedding points, MedoidGroups groups)
    {
        var all = await job.FetchAsync(new NestGroups(cells.Kept.Labels, [groups.Labels]));
        return await job.RunAsync(new MergePseudoBulk(await job.RunAllAsync(
            cells.Counts().Blocks(all.Count).Select(block => new BlockPseudoBulk(block, all.Labels, points.Pca!.Genes)))));
    }
}
