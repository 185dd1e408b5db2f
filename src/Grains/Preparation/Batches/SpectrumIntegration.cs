using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Integration.Spectra;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>The words of <c>--css-cluster-method</c>.</summary>
internal enum BatchClusterer
{
    Louvain = 0,
    Walktrap = 1,
}

/// <summary>How each batch is clustered on its own; the defaults are simspec's.</summary>
internal sealed record BatchClustering(
    BatchClusterer Method = BatchClusterer.Louvain, int Neighbours = 20, double Resolution = 0.6);

/// <summary>The cluster similarity spectrum, reduced to its principal components.</summary>
internal sealed record SpectrumIntegration : Integration
{
    public BatchClustering Clustering { get; init; } = new();

    /// <summary>A column of the metadata, in place of clustering.</summary>
    public string? ClusterColumn { get; init; }

    public int Dimensions { get; init; } = 20;

    /// <summary>Whether each batch is clustered on components of its own.</summary>
    public bool RedoPca { get; init; }

    /// <summary>Of a batch that serves as a reference; by default twice the neighbours.</summary>
    public int? FewestCells { get; init; }

    public int FewestClusters { get; init; } = 3;

    public SpectrumOptions Spectrum { get; init; } = new();

    public TrainingOptions Training { get; init; } = new();

    public MergeOptions? Merging { get; init; }

    public override async Task<Embedding?> EmbedAsync(JobContext job, Prepared cells)
    {
        if (cells.Covariates is not null)
            throw new InputException(
                "The spectrum compares whole profiles, so it cannot take --regress. Choose another --integrate.");
        var (batches, fewest) = (cells.Batches!, FewestCells ?? 2 * Clustering.Neighbours);
        if (Clustering.Method == BatchClusterer.Walktrap && batches.Cells.Sizes.Max() > Walktrap.MostNodes)
            throw new InputException(
                $"Walktrap takes batches of {Walktrap.MostNodes:N0} cells. Use --css-cluster-method louvain.");
        if ((await GeneChoice.RunAsync(job, cells, cells.Kept, [0]))[0] is not { } genes) return null;

        var (cut, fitted) = await job.StageAsync("Clusters of each batch", async job =>
        {
            var cut = await GeneCut.OfAsync(job, cells.Through(cells.Genes.Values), genes);
            var (samples, points) =
                (await GroupValues.SplitAsync(job, cut.Values, batches.Cells), await PointsAsync(job, cells, genes));
            var given = ClusterColumn is null
                ? null
                : await job.FetchAsync(ReadFactor.Of(cells.Data, ClusterColumn, "--css-clusters", cells.Kept));
            return (cut, await Task.WhenAll(batches.Cells.Sizes.Select(async (size, batch) =>
            {
                if (size < Math.Max(2, fewest)) return null;
                var clusters = given is null
                    ? await job.RunAsync(new ClusterBatch(points[batch], Clustering, cells.Options.Seed))
                    : await job.RunAsync(new LabelBatch(given.Cells.Labels, batches.Cells.Labels, batch));
                return await job.RunAsync(
                    new DescribeBatch(samples[batch], points[batch], clusters, Spectrum, Training, cells.Options.Seed, batch));
            })));
        });
        return await job.StageAsync("Spectrum", async job =>
        {
            var assembled = await job.RunAsync(new AssembleSpectrum(fitted, batches.Names, Spectrum, fewest, FewestClusters));
            var model = Merging is null ? assembled : await job.RunAsync(new MergeColumns(
                assembled,
                await job.RunAllAsync(cut.Values.Blocks()
                    .Select(block => new MultiplyColumns(block, cells.Kept.Labels, assembled))), Merging));
            var blocks =
                await job.RunAllAsync(cut.Values.Blocks().Select(block => new ProjectBlock(block, cells.Kept.Labels, model)));
            var spectra = new Expression(
                cut.Values.Cells, (await job.LoadAsync(model)).Columns(),
                Array.ConvertAll(blocks, block => block.Part<PackedColumns>(0)), new AsGiven());
            var columns = await job.RunAsync(new ChooseGenes(
                await GroupMoments.RunAsync(job, spectra, cells.Kept), Group: 0, Ranking: null, ushort.MaxValue,
                Trend: null, new()));
            if ((await job.LoadAsync(columns)).Genes is []) return null;

            var options = new ComponentOptions
            {
                Scaling = ScalingMode.None,
                Count = cells.Options.Components.Count ?? ComponentOptions.MostByRule,
            };
            var points = (await Components.RunAsync(
                job, spectra, cells.Kept, [columns], new(options, Residuals: false, Design: null)))[0]!;
            var saved = await job.RunAsync(new SaveSpectrum(
                model, genes, cells.Data.GeneNames, points.Pca!, cells.Options.Normalisation,
                assembled.Part<Supplement>(0), blocks));
            return points with { Pca = new(genes, points.Pca!.Model, OfGenes: false), Supplements = [saved] };
        });
    }

    /// <summary>The points on which each batch is clustered.</summary>
    private async Task<BatchPoints[]> PointsAsync(JobContext job, Prepared cells, Artifact<ChosenGenes> genes)
    {
        var batches = cells.Batches!.Cells;
        var plan = await Components.PlanAsync(job, cells, new());
        var groups = RedoPca ? batches : cells.Kept;
        var own = await Components.RunAsync(
            job, cells.Through(cells.Genes.Residuals?.Values ?? cells.Genes.Values), groups,
            [.. groups.Sizes.Select(size => size > 1 ? genes : null)],
            plan with { Options = plan.Options with { Count = Dimensions, Elbow = false } });
        return [.. batches.Sizes.Select(
            (_, batch) => new BatchPoints(own[RedoPca ? batch : 0]?.Points, RedoPca ? null : batches.Labels, batch))];
    }
}

/// <summary>One batch's points: all of the artifact, or with labels its share of the kept cells'.</summary>
internal sealed record BatchPoints(Artifact<Points>? Points, Artifact<Grouping>? Batches, int Batch)
{
    public Points Open(Steps.StepContext context) => Batches is null
        ? context.Load(Points!)
        : context.Load(Points!).Subset(
            [.. context.Load(Batches).Labels.Where(batch => batch >= 0).Index().Where(cell => cell.Item == Batch)
                .Select(cell => cell.Index)]);
}
