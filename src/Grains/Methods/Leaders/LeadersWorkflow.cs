using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Leaders;

/// <param name="K">The number of clusters.</param>
/// <param name="Search">The measure and the rules for stopping.</param>
/// <param name="Units">How values become distributions.</param>
/// <param name="Start">How each restart begins, unless leaders are given.</param>
/// <param name="Restarts">Of which the best is kept.</param>
internal sealed record LeadersRequest(
    int K, LeadersOptions Search, UnitOptions Units, LeadersStart Start = LeadersStart.RndCls, int Restarts = 10)
{
    public GivenLeaders? Given { get; init; }

    /// <summary>Where the hierarchy is cut for a second set of leaders.</summary>
    public int? Merged { get; init; }

    /// <summary>Every step writes sums for all leaders and components, which should be small beside what it reads.</summary>
    public int CellsPerStep { get; init; } = 16_384;
}

/// <summary>A restart as the workflow sees it: its leaders, and the last assignment in pieces, stay in the store.</summary>
internal sealed record Restart(SearchState State, double[] Errors, Artifact<LeadersSearch> Search, Artifact<LeadersPass>[] Last);

/// <summary>The adapted leaders method of clustDDist, and its hierarchy over the leaders.</summary>
[Kind("leaders", 1)]
internal sealed record LeadersWorkflow(
    Dataset Data, PreparationOptions Preparation, LeadersRequest Request, ConclusionOptions Ending) : Workflow
{
    private const long MostLeaderValues = 20_000_000, ValuesPerMedianStep = 16_000_000;

    // Fewer units, or fewer genes to take components from, make no map.
    private const int FewestMapped = 50;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Data.Values == ValueKind.Distances)
            throw new InputException("The leaders method needs the units' values, not their distances. Give counts or features.");
        if ((long)Request.K * Data.Genes > MostLeaderValues)
            throw new InputException(
                $"{Request.K} leaders of {Data.Genes:N0} components are too many to hold. "
                + $"Ask for at most {MostLeaderValues / Data.Genes}.");
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        var described = await job.StageAsync("Leaders", async job =>
        {
            var blocks = cells.Counts().Blocks();
            var all = new UnitSpan(blocks, cells.Kept.Labels, Request.Units);
            UnitSpan[] spans =
                [.. blocks.Chunk(Math.Max(1, Request.CellsPerStep / blocks[0].Cells)).Select(own => all with { Blocks = own })];
            var census = await job.FetchAsync(new CheckUnits(
                await job.RunAllAsync(spans.Select(span => new SurveyUnits(span, Data.CellNames))), Request.K));
            var restarts = await Task.WhenAll(Enumerable.Range(0, Request.Given is null ? Request.Restarts : 1)
                .Select(restart => SearchAsync(job, all, spans, census, restart)));
            var best = restarts.Where(own => own.State != SearchState.Emptied).MinBy(own => own.Errors[^1])
                ?? throw new InputException(AllEmptied(census.NonZeros < (long)cells.Cells * Data.Genes));
            return await job.RunAsync(new DescribeLeaders(restarts, Array.IndexOf(restarts, best), Data.GeneNames, Request));
        });
        var mappable = cells.Cells >= FewestMapped && (Data.Values == ValueKind.Features || Data.Genes >= FewestMapped);
        var points = Ending.Map && mappable ? await Embedding.InPiecesAsync(job, cells) : null;
        return await Conclusion.RunAsync(
            job, cells, points, described.Part<Grouping>(0), Ending, _ => Task.FromResult(described));
    }

    private async Task<Restart> SearchAsync(JobContext job, UnitSpan all, UnitSpan[] spans, UnitCensus census, int restart)
    {
        var (options, k) = (Request.Search, Request.K);
        var ranges = options.Measure != ErrorMeasure.D2
            ? []
            : Arrays.EvenSizes(Data.Genes, (int)Math.Min(Data.Genes, census.NonZeros / ValuesPerMedianStep + 1));
        var state = Request.Given is { } given
            ? await job.FetchAsync(new StartFromGiven(given, Data.GeneNames, Request.Units))
            : await ReduceAsync(null, await DrawAsync());

        // Sending the leaders back and forth gains nothing if one step has all the units.
        if (spans.Length == 1 && ranges.Length <= 1) return await job.FetchAsync(new SearchSpan(all, state.Search, options));
        while (state.State <= SearchState.Resting)
            state = await ReduceAsync(
                state.Search, await job.RunAllAsync(spans.Select(span => new AssignUnits(span, state.Search, options))));
        return state;

        async Task<Artifact<LeadersPass>[]> DrawAsync()
        {
            var labels = await job.RunAsync(new DrawClusters(census.Survey, k, Request.Start, Ending.Seed, restart));
            return await job.RunAllAsync(spans.Select((span, at) =>
                new SumUnits(span, labels, census.Sizes[..at].Sum(), census.Sizes[at], Data.Genes, options.Measure)));
        }

        // Medians do not add up over units, so theirs is a second map, over components.
        async Task<Restart> ReduceAsync(Artifact<LeadersSearch>? search, Artifact<LeadersPass>[] passes) =>
            await job.FetchAsync(new MoveLeaders(
                search, passes,
                await job.RunAllAsync(ranges.Select((count, at) => new FindMedians(all, passes, ranges[..at].Sum(), count))),
                options));
    }

    private string AllEmptied(bool zeros) =>
        $"A cluster became empty {(Request.Given is null ? "in every restart" : "on the way from the given leaders")}. "
        + (zeros && Request.Search.Measure > ErrorMeasure.D2
            ? "The data have zeros, by which this measure divides. Add --add-count 1, or use --err-measure d1."
            : "Ask for fewer clusters, or try --method units with a higher --iter-max.");
}
