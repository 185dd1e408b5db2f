using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Integration.Mixing;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>
/// Takes each batch's shifts within soft clusters off the components. It is fitted to a sample, and applied cell by cell.
/// </summary>
internal sealed record MixingIntegration(MixingOptions Options) : Integration
{
    private const int FewestCells = 10, CellsPerStep = 16_384;

    public override async Task<Embedding?> EmbedAsync(JobContext job, Prepared cells)
    {
        RequireCells(cells.Batches!, FewestCells, "mixing");

        // The axes are those of the variation within batches. The shifts stay in the scores, since a batch's mean also holds its
        // private types, and taking it off would displace the shared ones.
        var blocking = new Blocking(Levels: true, Weighted: true, KeepShifts: true);
        if ((await Components.OfGroupsAsync(job, cells, cells.Kept, [0], blocking))[0] is not { } points) return null;
        return await job.StageAsync("Integration", async job =>
        {
            var model =
                await job.RunAsync(new FitMixing(points.Points, cells.Batches!.Cells.Labels, Options, cells.Options.Seed));
            var moved = await job.RunAllAsync(Enumerable.Range(0, (points.Cells - 1) / CellsPerStep + 1).Select(
                run => new ApplyMixing(
                    points.Points, model, run * CellsPerStep, Math.Min(CellsPerStep, points.Cells - run * CellsPerStep))));
            return points with { Points = await JoinPoints.RunAsync(job, moved), Supplements = [model.Part<Supplement>(1)] };
        });
    }
}

/// <summary>Part 0 has the batches of the kept cells alone, and part 1 is the <see cref="Supplement"/>.</summary>
[Kind("fit-mixing", 1)]
internal sealed record FitMixing(Artifact<Points> Points, Artifact<Grouping> Batches, MixingOptions Options, long Seed)
    : GatherStep<MixingModel>
{
    // Every batch needs cells in every cluster that it has, so many batches get a larger sample.
    private const int FewestSampled = 20_000, SampledPerBatch = 2000, MostSampled = 200_000;

    protected override MixingModel Run(StepContext context)
    {
        var all = context.Load(Batches);
        var batches = all with { Labels = Array.FindAll(all.Labels, batch => batch >= 0) };
        context.SavePart(0, batches);
        context.SavePart(1, new Supplement(Remarks.None)
        {
            Methods = $"The {batches.Groups} batches were integrated by taking each one's shifts within soft clusters off "
                + "the components, "
                + "after Korsunsky et al. (2019).",
        });
        var sample = StratifiedSample.Draw(
            batches, Math.Clamp(SampledPerBatch * batches.Groups, FewestSampled, MostSampled), SampledPerBatch,
            new(Seed, "mixing sample"));
        return MixingFit.Fit(
            context.Load(Points).Subset(sample), Arrays.Gather<int>(batches.Labels, sample), batches.Groups, Options, Seed);
    }
}

[Kind("apply-mixing", 1)]
internal sealed record ApplyMixing(Artifact<Points> Points, Artifact<MixingModel> Model, int Start, int Count)
    : ReplicateStep<Points>
{
    protected override Points Run(StepContext context) => context.Load(Model).Apply(
        context.Load(Points).Subset([.. Enumerable.Range(Start, Count)]),
        context.Load(Model.Part<Grouping>(0)).Labels[Start..(Start + Count)]);
}
