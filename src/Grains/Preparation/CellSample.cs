using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Preparation;

/// <summary>Clusters by falling size.</summary>
/// <param name="Clusters">Of the kept cells.</param>
/// <param name="Confidence">Of the kept cells; empty if the method has none.</param>
/// <param name="OfSample">The same clusters, of the sampled cells.</param>
internal sealed record Labelled(Grouping Clusters, float[] Confidence, Clustering OfSample);

/// <summary>
/// The cells that a method clusters. Under <c>--sample</c> they are a structure-preserving sample, and the other cells are
/// labelled by their nearest sampled ones; otherwise they are all kept cells, and every member here changes nothing.
/// </summary>
/// <param name="Cells">One group among all cells of the input.</param>
/// <param name="Places">One group among the kept cells; null if that is all of them.</param>
/// <param name="Voters">The nearest sampled cells of the other kept cells, in runs.</param>
internal sealed record CellSample(Groups Cells, Artifact<Grouping>? Places, Artifact<NeighbourLists>[] Voters)
{
    private const int CellsPerStep = 32_768;

    public int Count => Cells.Sizes[0];

    /// <summary>The most cells that will be clustered, by which a method can refuse before any work.</summary>
    public static int Planned(Prepared cells, int? size) =>
        !(size < cells.Cells) ? cells.Cells
        : cells.Data.Values is not (ValueKind.Distances or ValueKind.Labels) ? size.Value
        : throw new InputException(
            $"--sample needs counts or features, not {cells.Data.Values.Word()}. Give those, or fewer cells.");

    public static Task<CellSample> DrawAsync(JobContext job, Prepared cells, Embedding? points, int? size, long seed) =>
        Planned(cells, size) == cells.Cells
            ? Task.FromResult(new CellSample(cells.Kept, null, []))
            : job.StageAsync("Sample", async job =>
            {
                var drawn = await job.RunAsync(new DrawSample(points!.Points, points.ByDirection, size!.Value, seed));
                var (places, index) = (drawn.Part<Grouping>(0), drawn.Part<NeighbourIndex>(1));
                var voters = await job.RunAllAsync(Enumerable.Range(0, (cells.Cells - 1) / CellsPerStep + 1).Select(
                    run => new FindVoters(points.Points, points.ByDirection, places, index, run * CellsPerStep, CellsPerStep)));
                return new CellSample(await job.FetchAsync(new NestGroups(cells.Kept.Labels, [places])), places, voters);
            });

    /// <summary>The sampled ones among points of the kept cells.</summary>
    public Points Of(StepContext context, Points kept) => Places is null ? kept : kept.Subset(context.Load(Places).Members()[0]);

    public string[] Names(StepContext context, Artifact<CellNames> all) =>
        Arrays.Gather<string>(context.Load(all).Names, context.Load(Cells.Labels).Members()[0]);

    /// <summary>Takes the sample's labels, negative for none, to all kept cells. Sampled cells keep theirs.</summary>
    public Labelled Extend(StepContext context, int[] labels, float[] confidence)
    {
        if (Places is null) return Number(labels, confidence, labels.Select((_, cell) => cell));
        var places = context.Load(Places);
        var (all, sure) =
            (places.Spread(labels, Grouping.None), confidence.Length == 0 ? [] : places.Spread(confidence, float.NaN));
        var cell = -1;
        foreach (var voters in context.LoadEach(Voters))
        {
            var winners = NeighbourVote.Labels(voters, labels);
            for (var query = 0; query < winners.Length; query++)
            {
                all[cell = Array.IndexOf(places.Labels, Grouping.None, cell + 1)] = winners[query];
                if (sure.Length > 0) sure[cell] = NeighbourVote.Confidence(voters.Of(query), winners[query], labels, confidence);
            }
        }
        return Number(all, sure, places.Members()[0]);
    }

    /// <summary>A number that only the sampled cells have, for all kept cells.</summary>
    public double[] Spread(StepContext context, double[] values) =>
        Places is null ? values : context.Load(Places).Spread(values, double.NaN);

    /// <summary>Adds to a method's output which cells were sampled.</summary>
    public MethodOutput Disclose(StepContext context, MethodOutput output) => Places is null ? output : output with
    {
        CellColumns =
            [.. output.CellColumns, Column.Whole("sampled", Array.ConvertAll(context.Load(Places).Labels, group => group + 1))],
        Remarks = output.Remarks.And(new([new("sampledCells", Count)], [], [Sentence])),
        Report = output.Report is { } report ? report with { Methods = $"{Sentence} {report.Methods}" } : null,
    };

    private string Sentence =>
        $"A structure-preserving sample of {Count:N0} cells was clustered, and each other cell took the commonest label of its "
        + $"{NeighbourVote.Voters} nearest sampled cells.";

    private static Labelled Number(int[] labels, float[] confidence, IEnumerable<int> sampled)
    {
        var clusters = Grouping.BySize(labels);
        if (clusters.Groups > Clustering.Absent)
            throw new InputException($"{clusters.Groups:N0} clusters were found, too many to keep. Ask for coarser ones.");
        // None becomes Absent.
        return new(clusters, confidence, new(clusters.Groups, [.. sampled.Select(cell => (ushort)clusters.Labels[cell])]));
    }
}

/// <summary>Part 0 marks the sample among the points, and part 1 is its neighbour index.</summary>
[Kind("draw-sample", 1)]
internal sealed record DrawSample(Artifact<Points> Points, bool ByDirection, int Size, long Seed) : GatherStep<GroupCounts>
{
    protected override GroupCounts Run(StepContext context)
    {
        var points = ByDirection ? context.Load(Points).ToUnitLength() : context.Load(Points);
        var drawn = StructuredSample.Draw(points, Size, new(), Seed);
        if (drawn.Length <= NeighbourVote.Voters)
            throw new InputException($"A sample of {Size:N0} cannot stand for these cells. Raise --sample.");
        context.SavePart(0, Grouping.Marking(drawn, points.Count));
        context.SavePart(1, NeighbourIndex.Build(points.Subset(drawn), new(NeighbourVote.Voters, Seed)));
        return new([drawn.Length]);
    }
}

[Kind("find-voters", 1)]
internal sealed record FindVoters(
    Artifact<Points> Points, bool ByDirection, Artifact<Grouping> Places, Artifact<NeighbourIndex> Index, int Start, int Count)
    : ReplicateStep<NeighbourLists>
{
    protected override NeighbourLists Run(StepContext context)
    {
        var places = context.Load(Places).Labels;
        int[] others = [.. Enumerable.Range(Start, Math.Min(Count, places.Length - Start)).Where(cell => places[cell] < 0)];
        return context.Load(Index).Search(CellMap.Space(context.Load(Points), others, ByDirection)) with { Distances = [] };
    }
}
