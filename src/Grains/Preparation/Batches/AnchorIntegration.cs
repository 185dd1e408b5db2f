using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Store;
using ScClust.Numerics.Integration.Anchors;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>Seurat's integration: anchors between every two batches, then batch after batch is moved onto the others.</summary>
internal sealed record AnchorIntegration(AnchorOptions Options) : Integration
{
    // Correcting one block reads every block that holds an anchor, so the work grows with the square of the cells.
    private const int MostCells = 500_000, MostBatches = 100;

    public override async Task<Embedding?> EmbedAsync(JobContext job, Prepared cells)
    {
        var batches = cells.Batches!;
        RequireCells(batches, Options.FewestCells(), "cca");
        if (cells.Cells > MostCells || batches.Names.Length > MostBatches)
            throw new InputException(
                $"--integrate cca takes {MostCells:N0} cells in {MostBatches} batches, and these are {cells.Cells:N0} in "
                + $"{batches.Names.Length:N0}. Leave it out for the default, which takes any size.");
        if ((await GeneChoice.RunAsync(job, cells, cells.Kept, [0]))[0] is not { } genes) return null;

        var (cut, found) = await job.StageAsync("Anchors", async job =>
        {
            var cut = await GeneCut.OfAsync(job, cells.Through(cells.Genes.Residuals?.Values ?? cells.Genes.Values), genes);
            var samples = await GroupValues.SplitAsync(job, cut.Values, batches.Cells);
            var pairs =
                samples.SelectMany((_, second) => samples.Take(second).Select((_, first) => (First: first, Second: second)));
            return (cut,
                await Task.WhenAll(pairs.Select(async pair => new PairAnchors(pair.First, pair.Second, await job.RunAsync(
                    new FindAnchors(samples[pair.First], samples[pair.Second], Options, cells.Options.Seed,
                        cells.Genes.Residuals is null))))));
        });
        var order = await job.RunAsync(new OrderMerges(found, batches, Options));
        var values = await job.StageAsync("Correction", async job =>
        {
            var values = cut.Values;
            foreach (var merge in (await job.LoadAsync(order)).Merges)
                values = await MergeAsync(job, cells, cut with { Values = values }, found, merge);
            return values;
        });
        var points = await job.StageAsync("Components", async job =>
            (await Components.RunAsync(job, values, cells.Kept, [cut.Genes], await Components.PlanAsync(job, cells, new())))[0]!);
        return points with { Pca = points.Pca! with { Genes = genes }, Supplements = [order.Part<Supplement>(0)] };
    }

    private async Task<Expression> MergeAsync(JobContext job, Prepared cells, GeneCut cut, PairAnchors[] found, SampleMerge merge)
    {
        var batches = cells.Batches!.Cells.Labels;
        var sides = await job.FetchAsync(new SelectBatches(batches, [.. merge.Reference, .. merge.Query]));
        var residuals = cells.Genes.Residuals is not null;
        var plan = new ComponentPlan(
            new() { Scaling = residuals ? ScalingMode.None : ScalingMode.Unit, Count = Options.Dimensions }, residuals,
            await job.RunAsync(new MakeDesign(sides.Labels, Levels: false, Weights: null, Covariates: null)));
        var points = (await Components.RunAsync(job, cut.Values, sides, [cut.Genes], plan))[0]!.Points;

        bool Joins(int one, int other) => merge.Reference.Contains(one) && merge.Query.Contains(other);
        var between = Array.FindAll(found, pair => Joins(pair.First, pair.Second) || Joins(pair.Second, pair.First));
        var basis = new MergeBasis(batches, merge.Query, sides.Labels, points);
        var weights = await job.RunAsync(new IndexAnchors(basis, between, Options, cells.Options.Seed));
        var (blocks, moved) = (cut.Values.Blocks(), await job.LoadAsync(weights.Part<GroupCounts>(0)));
        return cut.Values with
        {
            Chunks = await Task.WhenAll(blocks.Select(async (block, at) => moved.Cells[at] == 0
                ? block.Chunks[0]
                : await job.RunAsync(new CorrectBlock(block, cut.Values, basis, weights, Options.SdWeight)))),
        };
    }
}

/// <summary>The anchors between two batches.</summary>
internal sealed record PairAnchors(int First, int Second, Artifact<AnchorSet> Anchors);
