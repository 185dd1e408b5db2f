using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation;

/// <summary>One group's cells as points, in input order.</summary>
/// <param name="Points">Principal components, or the features as given.</param>
/// <param name="Cells">The number of points.</param>
/// <param name="Pca">Where the components came from; null for features.</param>
internal sealed record Embedding(Artifact<Points> Points, int Cells, PcaSource? Pca)
{
    // Enough cells to make one 8 MB Gram matrix worth storing.
    private const int CellsPerBatch = 16_384;

    /// <summary>Depth stretches principal components of counts, so their direction says more than their length.</summary>
    public bool ByDirection => Pca is not null;

    /// <summary>Embeds the kept cells.</summary>
    public static async Task<Embedding> OfAsync(JobContext job, Prepared cells) =>
        (await OfGroupsAsync(job, cells, cells.Kept, fewestCells: 2))[0]
        ?? throw new InputException(
            "Too few genes vary between these cells to compare them. Check the input; if its numbers are not expression, add --values features.");

    /// <summary>Embeds each group on its own genes and components. A group that is too small or does not vary gives null.</summary>
    public static async Task<Embedding?[]> OfGroupsAsync(JobContext job, Prepared cells, Groups groups, int fewestCells)
    {
        if (cells.Data.Values == ValueKind.Distances)
            throw new InputException("This method needs the cells' values, not their distances. Give counts or features.");
        int[] large = [.. Enumerable.Range(0, groups.Count).Where(group => groups.Sizes[group] >= fewestCells)];
        var embeddings = new Embedding?[groups.Count];
        if (cells.Data.Values == ValueKind.Features)
        {
            var points = await job.StageAsync("Features", job => FeaturePoints.RunAsync(job, cells.Values, groups, large));
            foreach (var (group, own) in large.Zip(points)) embeddings[group] = new(own, groups.Sizes[group], Pca: null);
            return embeddings;
        }

        var genes = await job.StageAsync("Variable genes", job => ChooseGenesAsync(job, cells, groups, large));
        return await job.StageAsync("Components", async job =>
        {
            var blocks = await job.RunAllAsync(cells.Values.Blocks(groups.Count).Select(block => new ScaleBlock(block, groups.Labels, genes)));
            var counts = await Task.WhenAll(blocks.Select(job.LoadAsync));
            return await Task.WhenAll(genes.Select(async (chosen, group) => chosen is null ? null : await ProjectAsync(
                job, chosen, Batches(blocks.Zip(counts, (block, count) => (block.Part<ScaledCells>(group), count.Cells[group]))),
                groups.Sizes[group])));
        });
    }

    private static async Task<Artifact<ChosenGenes>?[]> ChooseGenesAsync(JobContext job, Prepared cells, Groups groups, int[] large)
    {
        var moments = await GroupMoments.RunAsync(job, cells.Values, groups);
        var genes = new Artifact<ChosenGenes>?[groups.Count];
        await Task.WhenAll(large.Select(async group =>
        {
            var chosen = await job.RunAsync(new ChooseGenes(moments, group, FollowTrend: cells.Data.Values != ValueKind.Scaled));
            if ((await job.LoadAsync(chosen)).Genes.Length > 0) genes[group] = chosen;
        }));
        return genes;
    }

    private static async Task<Embedding?> ProjectAsync(JobContext job, Artifact<ChosenGenes> genes, Artifact<ScaledCells>[][] batches, int cells)
    {
        var model = await job.RunAsync(batches is [var only]
            ? new FitComponents(only, Grams: [])
            : new FitComponents(Pieces: [], await job.RunAllAsync(batches.Select(batch => new MultiplyGenes(batch)))));
        var scores = await job.RunAllAsync(batches.Select(batch => new ProjectCells(batch, model)));
        return new(await JoinPoints.RunAsync(job, scores), cells, new(genes, model));
    }

    private static Artifact<ScaledCells>[][] Batches(IEnumerable<(Artifact<ScaledCells> Piece, int Cells)> pieces)
    {
        var (batches, cells) = (new List<List<Artifact<ScaledCells>>>(), CellsPerBatch);
        foreach (var piece in pieces.Where(piece => piece.Cells > 0))
        {
            if (cells >= CellsPerBatch) batches.Add([]);
            cells = (cells >= CellsPerBatch ? 0 : cells) + piece.Cells;
            batches[^1].Add(piece.Piece);
        }
        return [.. batches.Select(batch => batch.ToArray())];
    }
}

internal sealed record PcaSource(Artifact<ChosenGenes> Genes, Artifact<PcaModel> Model);
