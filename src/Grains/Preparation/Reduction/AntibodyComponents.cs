using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Neighbours;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>Adds the antibodies' components to the genes', scaled by neighbours so that neither drowns the other.</summary>
internal static class AntibodyComponents
{
    private const int MostComponents = 25, Neighbours = 20, QueriesPerStep = 16_384;

    public static Task<Embedding> AddAsync(JobContext job, Prepared cells, Embedding genes) =>
        job.StageAsync("Antibodies", async job =>
        {
            var values = cells.Data.Raw() with { Normaliser = cells.Antibodies! };
            var chosen = await job.RunAsync(new ChooseGenes(
                await GroupMoments.RunAsync(job, values, cells.Kept), Group: 0, Ranking: null, GeneChoice.UsualCount,
                Trend: null, new()));
            if ((await job.LoadAsync(chosen)).Genes is []) return genes;

            // Unscaled, since scaling would lift the controls and the antibodies that bind nothing.
            var mixes = cells.Options.Batch?.Integration.Mixes() == true;
            var plan = await Components.PlanAsync(job, cells, new(Levels: mixes, Weighted: mixes));
            plan = new(new() { Scaling = ScalingMode.None, Count = MostComponents }, Residuals: false, plan.Design);
            Artifact<Points>[] parts =
                [genes.Points, (await Components.RunAsync(job, values, cells.Kept, [chosen], plan))[0]!.Points];
            var distances = await Task.WhenAll(parts.Select(async points =>
            {
                var index =
                    await job.RunAsync(new IndexModality(points, Math.Min(Neighbours, genes.Cells - 1), cells.Options.Seed));
                return await job.RunAllAsync(Enumerable.Range(0, (genes.Cells - 1) / QueriesPerStep + 1)
                    .Select(run => new FarthestNeighbours(
                        index, run * QueriesPerStep, Math.Min(QueriesPerStep, genes.Cells - run * QueriesPerStep))));
            }));
            var joined = await job.RunAsync(new JoinModalities(parts, distances));
            return genes with { Points = joined, Supplements = [.. genes.Supplements, joined.Part<Supplement>(0)] };
        });
}

[Kind("index-modality", 1)]
internal sealed record IndexModality(Artifact<Points> Points, int Neighbours, long Seed) : GatherStep<NeighbourIndex>
{
    protected override NeighbourIndex Run(StepContext context) =>
        NeighbourIndex.Build(context.Load(Points), new(Neighbours, Seed));
}

[Kind("farthest-neighbours", 1)]
internal sealed record FarthestNeighbours(Artifact<NeighbourIndex> Index, int Start, int Count) : ReplicateStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var lists = context.Load(Index).SearchRange(Start, Count);
        return new([.. Enumerable.Range(0, Count).Select(query => (double)lists.DistancesOf(query)[^1])]);
    }
}

[Kind("join-modalities", 1)]
internal sealed record JoinModalities(Artifact<Points>[] Parts, Artifact<CellValues>[][] Distances) : GatherStep<Points>
{
    protected override Points Run(StepContext context)
    {
        Points[] parts = [.. context.LoadEach(Parts)];
        var factors = NeighbourScaling.Factors(
            Array.ConvertAll(Distances, runs => NeighbourSpread.Of(CellValues.Join(context.LoadEach(runs)))));
        context.SavePart(0, new Supplement(
            new Results.Remarks([new("antibodyComponents", parts[1].Dimensions), new("antibodyScale", factors[1])], []))
        {
            Methods = $"Antibody counts were transformed to centred log ratios within each cell, "
                + $"and {parts[1].Dimensions} components of "
                + "theirs were added, scaled to the same median distance between neighbours.",
        });
        return NeighbourScaling.Combine(parts, factors);
    }
}
