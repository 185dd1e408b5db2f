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
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.DropClust;

/// <summary>The words of <c>--sampling</c>.</summary>
internal enum SamplingKind
{
    /// <summary>Structure-preserving.</summary>
    Sps = 0,
    Random = 1,
}

/// <summary>The defaults are the package's.</summary>
internal sealed record DropClustRequest(SampleClusterer Clusterer)
{
    /// <summary>The package's nsamples, up to which it takes all cells.</summary>
    public const int UsualSample = 500;

    public DropClustFilters Filters { get; init; } = new();

    public int VariableGenes { get; init; } = 1000;

    public SamplingKind Sampling { get; init; }

    /// <summary>Null leaves the size of a structure-preserving sample to its shares.</summary>
    public int? Sample { get; init; }

    public SamplingShares Shares { get; init; } = new();

    public int TopGenes { get; init; } = 200;

    public int Voters { get; init; } = NeighbourVote.Voters;

    /// <summary>The share of the votes that a label must exceed.</summary>
    public double Least { get; init; } = 0.75;
}

/// <summary>dropClust (Sinha and others 2018): cluster a structure-preserving sample, and let it vote on all cells.</summary>
[Kind("dropclust", 1)]
internal sealed record DropClustWorkflow(
    Dataset Data, PreparationOptions Preparation, DropClustRequest Request, ConclusionOptions Ending) : Workflow
{
    public const int FewestCells = 20;
    private const int QueriesPerStep = 4096;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Data.Values is not (ValueKind.Counts or ValueKind.Normalised))
            throw new InputException(
                $"dropClust filters and normalises counts, and the input's values were read as {Data.Values.Word()}. "
                + "Give counts, or add --use-reduced-dims to cluster all cells as points.");
        var cells = await Prepared.FromAsync(job, Data, Preparation, FewestCells);
        var (filtered, genes) = await job.StageAsync("Filters and genes", job => FilterAsync(job, cells));
        var logs = cells.Through(new LogOfScaled(filtered.Factors, new()));
        var sample = await job.StageAsync("Sample", job => SampleAsync(job, logs, filtered.Cells, genes.Variable));
        var (chosen, found) = await job.StageAsync("Clusters", async job =>
        {
            var points = await JoinPoints.RunAsync(job, await PointsAsync(job, logs, sample, genes.Variable));
            var chosen = await job.RunAsync(new ChooseComponentGenes(points, genes.Variable, Request.TopGenes));
            var labels = await job.RunAsync(new ClusterSample(chosen.Part<Points>(0), ByDirection: true, Request.Clusterer));
            return (chosen, await job.FetchAsync(new SeatVoters(chosen.Part<Points>(0), labels, Request.Voters, Ending.Seed)));
        });
        var (voters, vote) = await job.StageAsync("Vote", async job =>
        {
            var voters = await job.RunAllAsync(
                logs.Blocks().Select(block => new BlockVoters(block, filtered.Cells.Labels, chosen, found.Index)));
            return (voters,
                await job.RunAsync(new CountVotes(voters, found.Voting, filtered.Cells.Labels, sample.Labels, Request.Least)));
        });
        var describe = new DescribeDropClust(Data, cells.Cells, filtered.Cells, genes, chosen, sample, found, vote, Request);
        return await Conclusion.RunAsync(
            job, cells with { Kept = filtered.Cells }, points: null, vote.Part<Grouping>(0), Ending,
            _ => job.StageAsync("Neighbour table", async job => await job.RunAsync(describe with
            {
                Neighbours = await job.RunAllAsync(voters.Zip(logs.Blocks(), (own, block) =>
                    new ListVoters(own, block, filtered.Cells.Labels, found.Sampled, Data.CellNames))),
            })),
            async job => await job.RunAsync(
                new PlaceByVoters(await job.RunAsync(new MapVoters(found.Points, Ending.Seed)), voters, found.Voting, vote)));
    }

    private async Task<(ScaledCellSet Cells, DispersedGenes Genes)> FilterAsync(JobContext job, Prepared cells)
    {
        var (blocks, filters) = (cells.Counts().Blocks(), Request.Filters);
        var kept = await job.FetchAsync(new KeepExpressing(
            await job.RunAllAsync(blocks.Select(block => new BlockExpressed(block, cells.Kept.Labels, filters))),
            cells.Kept.Labels, filters));
        var genes = await job.RunAsync(new KeepReaching(
            await job.RunAllAsync(blocks.Select(block => new BlockReach(block, kept.Labels, filters))), filters));
        var scaled = await job.FetchAsync(new ScaleToMedian(
            await job.RunAllAsync(blocks.Select(block => new BlockGeneTotals(block, kept.Labels, genes)))));
        var moments = await GroupMoments.RunAsync(job, cells.Through(new Scaled(scaled.Factors)), scaled.Cells);
        return (scaled, await job.FetchAsync(new RankDispersion(moments, genes, Request.VariableGenes)));
    }

    /// <summary>One group among all cells of the input.</summary>
    private async Task<Groups> SampleAsync(JobContext job, Expression logs, Groups kept, Artifact<GeneList> genes)
    {
        var target = Request.Sample ?? DropClustRequest.UsualSample;
        if (target >= kept.Sizes[0]) return kept;
        if (Request.Sampling == SamplingKind.Random)
            return await job.FetchAsync(new DrawPool(kept.Labels, target, Exactly: true, Ending.Seed));

        var pool = await job.FetchAsync(new DrawPool(kept.Labels, Request.Sample, Exactly: false, Ending.Seed));
        var (index, size) =
            (await job.RunAsync(new IndexPool(await PointsAsync(job, logs, pool, genes), Ending.Seed)), pool.Sizes[0]);
        var ranges = await job.RunAllAsync(Enumerable.Range(0, (size - 1) / QueriesPerStep + 1).Select(
            range => new SearchRange(index, range * QueriesPerStep, Math.Min(QueriesPerStep, size - range * QueriesPerStep))));
        return await job.FetchAsync(new ThinPool(
            await job.RunAsync(new JoinNeighbours(ranges, size)), index.Part<CellOrder>(0), pool.Labels, Request.Sample,
            Request.Shares,
            Ending.Seed));
    }

    private static Task<Artifact<Points>[]> PointsAsync(
        JobContext job, Expression logs, Groups cells, Artifact<GeneList> genes) =>
        job.RunAllAsync(logs.Blocks().Select(block => new GenePoints(block, cells.Labels, genes)));
}

/// <summary>dropClust on an embedding: all cells are clustered, and there is no vote.</summary>
[Kind("dropclust-embedded", 1)]
internal sealed record EmbeddedDropClustWorkflow(
    Dataset Data, PreparationOptions Preparation, SampleClusterer Clusterer, ConclusionOptions Ending) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, DropClustWorkflow.FewestCells);
        ClusterSample.RequireRoom(Clusterer, cells.Cells);
        var points = await Embedding.OfAsync(job, cells);
        var labels = await job.StageAsync(
            "Clusters", job => job.RunAsync(new ClusterSample(points.Points, points.ByDirection, Clusterer)));
        return await Conclusion.RunAsync(
            job, cells, points, labels, Ending, _ => job.RunAsync(new DescribeEmbeddedDropClust(Clusterer)));
    }
}
