using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Resampling;
using PreparationOptions = ScClust.Grains.Preparation.PreparationOptions;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>Resampling consensus: subsamples × algorithms × k.</summary>
[Kind("cluster-consensus", 1)]
internal sealed record ResamplingWorkflow(
    Dataset Data, PreparationOptions Preparation, ResamplingRequest Request, ConclusionOptions Ending)
    : Workflow
{
    /// <summary>PAC and item consensus visit every pair of cells.</summary>
    public const int MostCells = 100_000;

    private const int MostComponents = 50, MostBatches = 128, CellsPerBatch = 20_000;

    private ResamplingOptions Options => Request.Resampling;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var given = Data.Values == ValueKind.Distances;
        var choice = (given ? Request.Variants with { Distances = [] } : Request.Variants).On(job.Additions);
        var variants = choice.Find(job.Additions);
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 4);
        var features = given ? 0 : Data.Values == ValueKind.Features ? Data.Genes : Math.Min(Data.Genes, MostComponents);
        Require(CellSample.Planned(cells, Request.Sample), features, variants);

        var points = given ? null : await Embedding.OfAsync(job, cells);
        var sample = await CellSample.DrawAsync(job, cells, points, Request.Sample, Options.Seed);
        var input = points is null
            ? new(null, await job.RunAsync(new GivenDistances(cells.Values, Data.CellNames)), 0)
            : await job.FetchAsync(new PrepareFeatures(points.Points, sample, Request.Preparation, choice, Options));
        var bytes = Require(sample.Count, input.FeatureCount, variants);

        var batches = await job.StageAsync("Replicates", job => job.RunAllAsync(Enumerable.Range(0, Request.Replicates)
            .Chunk(BatchSize(sample.Count, variants))
            .Select(batch => new FitReplicates(input, choice, Options, batch[0], batch.Length, bytes))));
        var slices = Slice.All(batches, variants, Options.Ks, Request.Replicates);
        var summarising = job.StageAsync("Consensus", job => Task.WhenAll(
            slices.Select(
                slice => SliceSummary.RunAsync(job, slice, sample, Data.CellNames, Request, first: slice == slices[0]))));
        var choosing = KChoice.AgainstNullsAsync(job, input, sample.Count, choice, variants, Request);
        await Task.WhenAll(summarising, choosing);
        var summaries = await summarising;
        var chosen = await choosing
            ?? KChoice.WithoutNulls(await Task.WhenAll(summaries.Select(job.LoadAsync)), variants, Request);

        // The last slices pool the algorithms, or are those of the only one.
        var matrices = await MatrixTiles.RunAsync(
            job, slices[^Options.Ks.Length..].Where(slice => Request.Matrices.Contains(slice.K)), sample, Data.CellNames);
        var found = await job.RunAsync(new ChosenClasses(
            Array.IndexOf(Options.Ks, chosen.K) is >= 0 and var at ? summaries[^(Options.Ks.Length - at)] : null, sample));
        return await Conclusion.RunAsync(job, cells, points, found.Part<Grouping>(0), Ending, _ => job.RunAsync(
            new DescribeResampling(slices[^Options.Ks.Length..], summaries, sample, chosen, found, Request, matrices)));
    }

    /// <summary>Quick fits share a step, so that messages and files do not swamp them.</summary>
    private int BatchSize(int cells, Variant[] variants) =>
        Math.Max((Request.Replicates - 1) / MostBatches + 1,
            Math.Clamp(CellsPerBatch / cells / variants.Length, 1, Math.Max(1, Request.Replicates / 4)));

    /// <summary>Refuses what cannot be done, and gives the memory of one replicate.</summary>
    private long Require(int cells, int features, Variant[] variants)
    {
        PairHistogram.RequireBand(Request.Lower, Request.Upper);
        var whole = Options with { Preparation = Options.Preparation ?? Request.Preparation };
        var bytes = ResamplingLimits.Require(cells, features, variants, whole, WorkingMemory.Budget);
        if (cells > MostCells)
            throw new InputException($"PAC and item consensus visit all pairs of at most {MostCells:N0} cells, "
                + $"and there are {cells:N0}. Use --sample {MostCells} or less.");
        var clusterings = (long)Request.Replicates * variants.Length;
        var most =
            Math.Min(LabelPatterns.MaxClusterings, Math.Min(Array.MaxLength, WorkingMemory.Budget / Slice.BytesPerLabel) / cells);
        return clusterings <= most ? bytes : throw new InputException(
            $"{clusterings:N0} clusterings of {cells:N0} cells for each k are too many; {most:N0} fit. Lower --replicates, "
            + "or use --sample.");
    }
}
