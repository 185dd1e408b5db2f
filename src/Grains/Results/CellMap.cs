using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Results;

/// <summary>
/// A UMAP of the kept cells. On large data it is fitted to a sample with every cluster in it, and the rest are placed.
/// </summary>
internal static class CellMap
{
    public const int MostFitted = 20_000;
    private const int CellsPerStep = 32_768;

    public static Task<Artifact<Points>> RunAsync(
        JobContext job, Embedding cells, Artifact<Grouping> clusters, UmapOptions layout) =>
        job.StageAsync("Map", async job =>
        {
            // A map of all cells owes nothing to the clusters, and so serves every method and --k.
            var sampled = cells.Cells > MostFitted;
            var map = await job.RunAsync(new FitMap(cells.Pieces, cells.ByDirection, sampled ? clusters : null, layout));
            return await JoinPoints.RunAsync(job, await job.RunAllAsync(
                cells.Runs(CellsPerStep).Select(run => new PlaceCells(run, cells.ByDirection, map))));
        });

    public static Points Space(Points points, int[] cells, bool byDirection) =>
        byDirection ? points.Subset(cells).ToUnitLength() : points.Subset(cells);
}

/// <param name="Cells">The cells that were fitted, ascending.</param>
/// <param name="Model">Their map.</param>
internal sealed record FittedMap(int[] Cells, UmapModel Model);

[Kind("fit-map", 1)]
internal sealed record FitMap(PointRun[] Pieces, bool ByDirection, Artifact<Grouping>? Strata, UmapOptions Options)
    : GatherStep<FittedMap>
{
    // Enough for a rare cluster to form its own island.
    private const int FewestPerCluster = 100;

    protected override FittedMap Run(StepContext context)
    {
        var cells = Strata is null
            ? Arrays.Sequence(Pieces.Sum(piece => piece.Count))
            : StratifiedSample.Draw(context.Load(Strata), CellMap.MostFitted, FewestPerCluster, new(Options.Seed, "map sample"));
        var points = PointRun.Gather(context, Pieces, cells);
        return new(cells, Umap.Fit(ByDirection ? points.ToUnitLength() : points, Options));
    }
}

[Kind("place-cells", 1)]
internal sealed record PlaceCells(PointRun Cells, bool ByDirection, Artifact<FittedMap> Map) : ReplicateStep<Points>
{
    protected override Points Run(StepContext context)
    {
        var map = context.Load(Map);
        int[] ranks = [.. Enumerable.Range(Cells.Start, Cells.Count).Select(cell => Array.BinarySearch(map.Cells, cell))];
        int[] others = [.. Enumerable.Range(0, Cells.Count).Where(cell => ranks[cell] < 0)];
        var placed = Umap.Place(map.Model, CellMap.Space(Cells.Open(context), others, ByDirection));
        var coordinates = new float[2 * Cells.Count];
        for (int cell = 0, next = 0; cell < Cells.Count; cell++)
            (ranks[cell] >= 0 ? map.Model.Coordinates[ranks[cell]] : placed[next++]).CopyTo(coordinates.AsSpan(2 * cell));
        return new(2, coordinates);
    }
}
