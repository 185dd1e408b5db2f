using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Neighbours;

namespace ScClust.Grains.Preparation;

/// <summary><see cref="NearestNeighbours.Find"/>, fanned out.</summary>
internal static class NeighbourSearch
{
    private const int QueriesPerStep = 16_384;

    public static async Task<Artifact<NeighbourLists>> RunAsync(
        JobContext job, Artifact<Points> points, int cells, NeighbourOptions options)
    {
        var index = await job.RunAsync(new BuildNeighbourIndex(points, options));
        var ranges = await job.RunAllAsync(Enumerable.Range(0, (cells - 1) / QueriesPerStep + 1)
            .Select(
                run => new SearchPositions(index, run * QueriesPerStep, Math.Min(QueriesPerStep, cells - run * QueriesPerStep))));
        return await job.RunAsync(new OrderNeighbours(index, ranges));
    }
}

[Kind("build-neighbour-index", 1)]
internal sealed record BuildNeighbourIndex(Artifact<Points> Points, NeighbourOptions Options) : GatherStep<NeighbourIndex>
{
    protected override NeighbourIndex Run(StepContext context) => NeighbourIndex.Build(context.Load(Points), Options);
}

[Kind("search-positions", 1)]
internal sealed record SearchPositions(Artifact<NeighbourIndex> Index, int Start, int Count) : ReplicateStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context) => context.Load(Index).SearchRange(Start, Count);
}

/// <summary>From the index's positions to the order of the input.</summary>
[Kind("order-neighbours", 1)]
internal sealed record OrderNeighbours(Artifact<NeighbourIndex> Index, Artifact<NeighbourLists>[] Ranges)
    : GatherStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context)
    {
        var (width, _, order, _, _) = context.Load(Index);
        var (entries, position) = (checked(order.Length * width), 0);
        var all = new NeighbourLists(width, new int[entries], new float[entries]);
        foreach (var range in context.LoadEach(Ranges))
        {
            for (var query = 0; query < range.Count; query++, position++)
            {
                Arrays.Gather(order, range.Of(query)).CopyTo(all.Indices, order[position] * width);
                range.DistancesOf(query).CopyTo(all.Distances.AsSpan(order[position] * width));
            }
        }
        return all;
    }
}
