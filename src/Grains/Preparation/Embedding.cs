using System.Text.Json.Serialization;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation;

/// <summary>One group's cells as points, in input order.</summary>
/// <param name="Pieces">Principal components, or the features as given; in one piece unless asked for otherwise.</param>
/// <param name="Cells">The number of points.</param>
/// <param name="Pca">Where the components came from; null for features.</param>
[method: JsonConstructor]
internal sealed record Embedding(PointRun[] Pieces, int Cells, PcaSource? Pca)
{
    public Embedding(Artifact<Points> Points, int Cells, PcaSource? Pca) : this([new(Points, 0, 0, Cells)], Cells, Pca)
    {
    }

    /// <summary>All points, unless they come from <see cref="InPiecesAsync"/>.</summary>
    [JsonIgnore]
    public Artifact<Points> Points
    {
        get => Pieces is [var all] ? all.Piece : throw new InvalidOperationException("These points were never joined.");
        init => Pieces = [new(value, 0, 0, Cells)];
    }

    /// <summary>Depth stretches principal components of counts, so their direction says more than their length.</summary>
    public bool ByDirection => Pca is not null;

    public Artifact<Supplement>[] Supplements { get; init; } = [];

    /// <summary>Embeds the kept cells, with their batches integrated and any antibodies added.</summary>
    public static async Task<Embedding> OfAsync(JobContext job, Prepared cells)
    {
        var points = (cells.Options.Batch is { } batch
            ? await batch.Integration.EmbedAsync(job, cells)
            : (await OfGroupsAsync(job, cells, cells.Kept, fewestCells: 2))[0])
            ?? throw new InputException(
                "Too few genes vary between these cells to compare them. Check the input; if its numbers are not expression, add "
                + "--values features.");
        if (points.Pca is null) return points;
        var listed = cells.Options.Genes.List is { } list
            ? await job.RunAsync(new FindListedGenes(cells.Data.GeneNames, list))
            : null;
        var described = await job.RunAsync(new DescribeComponents(
            points.Pca.Model, cells.Options with { Genes = cells.Options.Genes with { List = listed is null ? null : [] } },
            listed?.Part<Supplement>(0), cells.Genes.Residuals is not null));
        Artifact<Supplement>[] notes = points.Pca.OfGenes ? [described] : listed is null ? [] : [listed.Part<Supplement>(0)];
        points = points with { Supplements = [.. notes, .. points.Supplements] };
        return cells.Antibodies is null ? points : await AntibodyComponents.AddAsync(job, cells, points);
    }

    /// <summary>The same without joining the points, unless an integration or the antibodies need them whole.</summary>
    public static async Task<Embedding> InPiecesAsync(JobContext job, Prepared cells) => cells.Data.Values == ValueKind.Features
        ? new(await job.StageAsync("Features", job => FeaturePoints.InPiecesAsync(job, cells.Values, cells.Kept)), cells.Cells,
            Pca: null)
        : await OfAsync(
            job, cells with { InPieces = cells is { Antibodies: null, Options.Batch: null or { Integration: BlockedPca } } });

    /// <summary>The points in runs of even lengths within each piece, and none longer than given.</summary>
    public PointRun[] Runs(int most) => [.. Pieces.SelectMany(piece =>
    {
        var end = 0;
        return Arrays.EvenSizes(piece.Count, (piece.Count - 1) / most + 1)
            .Select(size => new PointRun(piece.Piece, (end += size) - size, piece.Start + end - size, size));
    })];

    /// <summary>
    /// Embeds each group on its own genes and components. A group that is too small or does not vary gives null.
    /// </summary>
    public static async Task<Embedding?[]> OfGroupsAsync(JobContext job, Prepared cells, Groups groups, int fewestCells)
    {
        if (cells.Data.Values == ValueKind.Distances)
            throw new InputException("This method needs the cells' values, not their distances. Give counts or features.");
        int[] large = [.. Enumerable.Range(0, groups.Count).Where(group => groups.Sizes[group] >= fewestCells)];
        if (cells.Data.Values != ValueKind.Features)
            return await Components.OfGroupsAsync(
                job, cells, groups, large, new(Levels: cells.Options.Batch?.Integration.Mixes() == true));

        var embeddings = new Embedding?[groups.Count];
        var points = await job.StageAsync("Features", job => FeaturePoints.RunAsync(job, cells.Values, groups, large));
        foreach (var (group, own) in large.Zip(points)) embeddings[group] = new(own, groups.Sizes[group], Pca: null);
        return embeddings;
    }
}

/// <param name="Genes">The variable genes.</param>
/// <param name="Model">The components.</param>
/// <param name="OfGenes">False if an integration stands between the two, and describes them itself.</param>
internal sealed record PcaSource(Artifact<ChosenGenes> Genes, Artifact<PcaModel> Model, bool OfGenes = true);
