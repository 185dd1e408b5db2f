using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>CONCLUS (Pavlovich and Lancrin): the consensus of DBSCAN runs on t-SNE maps, and its ranking of markers.</summary>
[Kind("conclus", 1)]
internal sealed record ConclusWorkflow(
    Dataset Data, PreparationOptions Preparation, ConclusRequest Request, ConclusionOptions Ending) : Workflow
{
    private static int MostCells =>
        (int)Math.Min(DistanceMatrix.MaxCount, Math.Sqrt(2.0 * WorkingMemory.Budget / sizeof(double)));

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var grid = Request.Grid;
        // Only the filters could still bring too large an input within the limit.
        if (!Request.Trial && Math.Min(Data.Cells, Request.Sample ?? int.MaxValue) > MostCells)
            Require(CellSample.Planned(await Prepared.FilteredAsync(job, Data, Preparation), Request.Sample));
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 4);
        Require(CellSample.Planned(cells, Request.Sample));
        var points = await Embedding.OfAsync(job, cells);
        var sample = await CellSample.DrawAsync(job, cells, points, Request.Sample, Ending.Seed);
        Require(sample.Count);
        await job.RunAsync(new RequireComponents(points.Points, grid.Pcs.DefaultIfEmpty().Max()));

        var maps = await job.StageAsync("t-SNE maps", job =>
            job.RunAllAsync(grid.Maps().Select(setting => new DrawTsne(points.Points, sample, setting, Ending.Seed))));
        var runs = await job.StageAsync("DBSCAN", async job => await job.RunAsync(new JoinScans(await job.RunAllAsync(
            from epsilon in grid.Epsilons from map in maps select new ScanMap(map, epsilon, grid.MinPoints)))));
        var found = await job.StageAsync("Consensus", async job => Request.Trial
            ? await job.RunAsync(new AdoptScan(runs, sample))
            : await job.RunAsync(new CutConsensus(
                await job.RunAsync(new GrowConsensusTree(runs, Request.Ranking.Linkage)), runs, Request.K, sample)));

        var search = new ConclusSearch(Request, sample, maps, runs, found, Data.CellNames);
        return await Conclusion.RunAsync(
            job, cells, points, found.Part<Grouping>(0), Ending,
            clusters => job.StageAsync("Gene ranking", async job => await job.RunAsync<MethodOutput>(Request.Trial
                ? new DescribeTrial(search)
                : new DescribeConclus(
                    search, await ClusterTables.RunAsync(job, cells, clusters, sample.Cells.Labels, runs, Request.Ranking)))),
            Request.Picture is { } picture ? job => job.RunAsync(new ShowTsne(maps[picture], sample)) : null);
    }

    private void Require(int cells)
    {
        var perplexity = Request.Grid.Perplexities.Max();
        if (Tsne.LeastPoints(new(perplexity)) is var least && cells < least)
            throw new InputException(
                $"A perplexity of {perplexity} needs {least:N0} cells, and there are {cells:N0} to cluster. "
                + (cells > 3 ? $"Give --perplexities of at most {(cells - 1) / 3}, or more cells." : "Give more cells."));
        if (Request.Grid.MinPoints.Max() >= cells)
            throw new InputException($"--min-points must be below the number of cells to cluster, {cells:N0}. Lower it.");
        if (Request.Trial) return;
        if (Request.K > cells) throw new InputException($"{cells:N0} cells cannot form {Request.K:N0} clusters. Lower --k.");
        if (cells > MostCells)
            throw new InputException(
                $"The tree of {cells:N0} cells holds all their pairs, {DistanceMatrix.Bytes(cells) >> 20:N0} MB, and there is "
                + $"room for {MostCells:N0} cells. Add --sample {Math.Min(MostCells, 5000)}"
                + (cells <= DistanceMatrix.MaxCount ? ", or raise --memory." : "."));
    }
}

/// <summary>What was asked, and what the clustering left in the store.</summary>
internal sealed record ConclusSearch(
    ConclusRequest Request, CellSample Sample, Artifact<Observations>[] Maps, Artifact<LabelMatrix> Runs,
    Artifact<Labelled> Found, Artifact<CellNames> Names);

/// <summary>The <see cref="ClusterTables"/> of a result whose labels were edited. Both groupings are of all cells.</summary>
[Kind("conclus-refresh", 1)]
internal sealed record ConclusRefreshWorkflow(
    Dataset Data, PreparationOptions Preparation, Artifact<Grouping> Labels, Artifact<Grouping> Scanned,
    Artifact<LabelMatrix> Runs, RankingOptions Ranking) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        var clusters = new Groups(Labels, (await job.LoadAsync(Labels)).Sizes());
        return (await job.StageAsync("Gene ranking", job => ClusterTables.RunAsync(job, cells, clusters, Scanned, Runs, Ranking)))
            .Key;
    }
}
