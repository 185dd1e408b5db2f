using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>How to take components.</summary>
/// <param name="Options">The user's.</param>
/// <param name="Residuals">Whether the values are on the scale of their noise already.</param>
/// <param name="Design">Of all cells; null if the genes' moments give all that standardises them.</param>
/// <param name="KeepShifts">Whether the scores keep the levels of the design's blocks.</param>
/// <param name="InPieces">Whether to leave the scores of the batches apart. Centring kept shifts joins them.</param>
internal sealed record ComponentPlan(
    ComponentOptions Options, bool Residuals, Artifact<Design>? Design, bool KeepShifts = false, bool InPieces = false)
{
    /// <summary>Whether the genes are too many for a Gram matrix.</summary>
    public bool Streamed { get; init; }
}

/// <summary>PCA, fanned out.</summary>
internal static class Components
{
    // Enough cells to make one 8 MB Gram matrix worth storing; fewer if they are dense.
    private const int CellsPerBatch = 16_384, EntriesPerBatch = 16_000_000;

    /// <summary>Embeds each wanted group on its own genes and components; null where no gene varies.</summary>
    public static async Task<Embedding?[]> OfGroupsAsync(
        JobContext job, Prepared cells, Groups groups, int[] wanted, Blocking blocking)
    {
        var genes = await GeneChoice.RunAsync(job, cells, groups, wanted);
        return await job.StageAsync("Components", async job => await RunAsync(
            job, cells.Through(cells.Genes.Residuals?.Values ?? cells.Genes.Values), groups, genes,
            await PlanAsync(job, cells, blocking)));
    }

    public static async Task<ComponentPlan> PlanAsync(JobContext job, Prepared cells, Blocking blocking)
    {
        var (options, residuals) = (cells.Options.Components, cells.Genes.Residuals is not null);
        var plain = cells is { Batches: null, Covariates: null } && options.Centre
            && !(residuals && options.Scaling == ScalingMode.Unit);
        var design = plain ? null : await job.RunAsync(new MakeDesign(
            (cells.Batches?.Cells ?? cells.Kept).Labels, blocking.Levels, blocking.Weighted ? cells.Options.Batch?.Weights : null,
            cells.Covariates));
        return new(options, residuals, design, blocking.KeepShifts, cells.InPieces) { Streamed = cells.Options.Genes.All };
    }

    /// <summary>The components of each group that has genes.</summary>
    public static async Task<Embedding?[]> RunAsync(
        JobContext job, Expression values, Groups groups, Artifact<ChosenGenes>?[] genes, ComponentPlan plan)
    {
        var blocks = values.Blocks(groups.Count);
        var totals = plan.Design is not { } design
            ? []
            : await job.RunAllAsync(blocks.Select(block => new RegressBlock(block, groups.Labels, genes, design)));
        var scalings = await Task.WhenAll(
            genes.Select(async (chosen, group) => chosen is null ? null : await job.RunAsync(new FitScaling(
                chosen, [.. totals.Select(block => block.Part<DesignTotals>(group))], plan.Options.Scaling,
                plan.Options.Standardising(plan.Residuals)))));
        var scaled = await job.RunAllAsync(blocks.Select(block => new ScaleBlock(block, groups.Labels, scalings, plan.Design)));
        var sizes = await Task.WhenAll(scaled.Select(job.LoadAsync));
        return await Task.WhenAll(genes.Select(async (chosen, group) => chosen is null ? null : await ProjectAsync(
            job, chosen,
            Batches(scaled.Zip(sizes, (block, size) => (block.Part<ScaledCells>(group), size.Cells[group], size.Entries[group]))),
            groups.Sizes[group], plan)));
    }

    private static async Task<Embedding?> ProjectAsync(
        JobContext job, Artifact<ChosenGenes> genes, List<(Artifact<ScaledCells>[] Pieces, int Cells)> batches, int cells,
        ComponentPlan plan)
    {
        var fit = new FitComponents([], [], plan.Options.Fitting(plan.Residuals), plan.Options.Elbow);
        var model = await job.RunAsync<PcaModel>(plan.Streamed
            ? new FitStreamedComponents([.. batches.SelectMany(batch => batch.Pieces)], fit.Options)
            : batches is [var only] ? fit with { Pieces = only.Pieces }
            : fit with { Grams = await job.RunAllAsync(batches.Select(batch => new MultiplyGenes(batch.Pieces))) });
        var scores = await job.RunAllAsync(batches.Select(batch => new ProjectCells(batch.Pieces, model, plan.KeepShifts)));
        if (plan is { InPieces: true, KeepShifts: false })
            return new(PointRun.Of(scores, batches.Select(batch => batch.Cells)), cells, new(genes, model));
        var points = await JoinPoints.RunAsync(job, scores);
        return new(plan.KeepShifts ? await job.RunAsync(new CentrePoints(points)) : points, cells, new(genes, model));
    }

    private static List<(Artifact<ScaledCells>[] Pieces, int Cells)> Batches(
        IEnumerable<(Artifact<ScaledCells> Piece, int Cells, int Entries)> pieces)
    {
        var (batches, cells, entries) = (new List<(Artifact<ScaledCells>[] Pieces, int Cells)>(), CellsPerBatch, 0L);
        foreach (var piece in pieces.Where(piece => piece.Cells > 0))
        {
            if (cells >= CellsPerBatch || entries >= EntriesPerBatch)
            {
                batches.Add(([], 0));
                (cells, entries) = (0, 0);
            }
            (cells, entries) = (cells + piece.Cells, entries + piece.Entries);
            batches[^1] = ([.. batches[^1].Pieces, piece.Piece], cells);
        }
        return batches;
    }
}
