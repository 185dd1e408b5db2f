using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.DropClust;

/// <summary>The sampled cells that are in a cluster, and so vote.</summary>
/// <param name="Sampled">The clusters of the whole sample.</param>
/// <param name="Voting">Those of the voters.</param>
/// <param name="Points">The voters.</param>
/// <param name="Index">Of their directions.</param>
internal sealed record Electorate(
    Artifact<Grouping> Sampled, Artifact<Grouping> Voting, Artifact<Points> Points, Artifact<NeighbourIndex> Index);

[Kind("seat-voters", 1)]
internal sealed record SeatVoters(Artifact<Points> Sample, Artifact<Grouping> Clusters, int Voters, long Seed)
    : GatherStep<Electorate>
{
    protected override Electorate Run(StepContext context)
    {
        var clusters = context.Load(Clusters);
        var voters = clusters.AllMembers();
        if (voters.Length <= Voters)
            throw new InputException(
                $"{voters.Length} sampled cells are in clusters, too few for {Voters} votes. Lower --k-nn, or raise --nsamples.");
        var points = context.Load(Sample).Subset(voters);
        return new(
            Clusters, context.SavePart(0, clusters with { Labels = Arrays.Gather<int>(clusters.Labels, voters) }),
            context.SavePart(1, points),
            context.SavePart(2, NeighbourIndex.Build(points.ToUnitLength(), new(Voters, Seed))));
    }
}

[Kind("block-voters", 1)]
internal sealed record BlockVoters(
    CellBlock Block, Artifact<Grouping> Kept, Artifact<GeneList> Genes, Artifact<NeighbourIndex> Index) : BlockStep<Voters>(Block)
{
    protected override Voters Run(StepContext context) =>
        Voters.Find(GenePoints.Of(context, Block, Kept, Genes), context.Load(Index));
}

/// <summary>The only step of the clustering that the threshold touches. Part 0 has the clusters of the kept cells.</summary>
[Kind("count-votes", 1)]
internal sealed record CountVotes(
    Artifact<Voters>[] Blocks, Artifact<Grouping> Voting, Artifact<Grouping> Kept, Artifact<Grouping> Sample, double Least)
    : GatherStep<SampleVote>
{
    protected override SampleVote Run(StepContext context)
    {
        var sampled =
            new Grouping(1, Arrays.Gather<int>(context.Load(Sample).Labels, context.Load(Kept).AllMembers())).AllMembers();
        var vote = SampleVote.Count(context.LoadEach(Blocks), context.Load(Voting).Labels, sampled, Least);
        if (vote.Winners.Max() < 0)
            throw new InputException($"No label has more than {Least} of any sampled cell's votes. Lower --conf.");
        context.SavePart(0, Grouping.BySize(vote.Winners));
        return vote;
    }
}

/// <summary>A block's rows of neighbours.tsv: each kept cell's voters, as rows of sample.tsv.</summary>
[Kind("list-voters", 1)]
internal sealed record ListVoters(
    Artifact<Voters> Voters, CellBlock Block, Artifact<Grouping> Kept, Artifact<Grouping> Sampled, Artifact<CellNames> Names)
    : ReplicateStep<TableRows>
{
    protected override TableRows Run(StepContext context)
    {
        var ((nearest, blank), rows) = (context.Load(Voters), context.Load(Sampled).AllMembers());
        return TableRows.Of(
        [
            Column.Text("cell", Arrays.Gather<string>(Block.Of(context.Load(Names).Names), Block.Members(context.Load(Kept))[0])),
            .. Enumerable.Range(0, nearest.Width).Select(rank => ResultTables.Labels(
                $"neighbour_{rank + 1}", [.. blank.Select((none, cell) => none ? Grouping.None : rows[nearest.Of(cell)[rank]])])),
        ], first: Block.Start == 0);
    }
}

[Kind("map-voters", 2)]
internal sealed record MapVoters(Artifact<Points> Voters, long Seed) : ReplicateStep<Points>
{
    private const int Perplexity = 15, FewestPoints = 4;

    protected override Points Run(StepContext context)
    {
        var points = context.Load(Voters);
        if (points.Count < FewestPoints)
            throw new InputException($"{points.Count} sampled cells in clusters make no map. Add --no-map.");
        var map = Tsne.Embed(points, new(Math.Min(Perplexity, (points.Count - 1) / 3), Seed: Seed));
        return new(2, Array.ConvertAll(map.Values, value => (float)value));
    }
}

[Kind("place-by-voters", 1)]
internal sealed record PlaceByVoters(
    Artifact<Points> Map, Artifact<Voters>[] Blocks, Artifact<Grouping> Voting, Artifact<SampleVote> Vote) : GatherStep<Points>
{
    protected override Points Run(StepContext context)
    {
        var (map, labels, winners, start) = (context.Load(Map), context.Load(Voting).Labels, context.Load(Vote).Winners, 0);
        return Points.Concat([.. context.LoadEach(Blocks).Select(
            own => own.Place(winners.AsSpan(start..(start += own.Blank.Length)), labels, map))]);
    }
}
