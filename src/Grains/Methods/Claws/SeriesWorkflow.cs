using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Claws;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Series;

namespace ScClust.Grains.Methods.Claws;

/// <summary>The words of <c>--wer</c>.</summary>
internal enum WerTiming
{
    /// <summary>Stage 2 runs once.</summary>
    End = 0,

    /// <summary>It also ends each task.</summary>
    Mix = 1,
}

/// <summary>The curves that stage 2 compares.</summary>
internal enum SeriesRoute
{
    Synchrones = 0,
    Medoids = 1,
}

internal sealed record SeriesOptions(
    ContributionOptions Contributions, WerOptions Wer, int Tasks = 1, bool Random = true, WerTiming Timing = WerTiming.End,
    SeriesRoute Route = SeriesRoute.Synchrones);

/// <summary>CLAWS (Auder and others 2018) on the rows of a table of curves.</summary>
[Kind("claws-series", 1)]
internal sealed record SeriesWorkflow(
    Dataset Data, PreparationOptions Preparation, ClawsOptions Claws, SeriesOptions Series, ConclusionOptions Ending) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Problem() is { } problem) throw new InputException(problem);
        var series = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 2);
        var contributions = await job.StageAsync("Contributions", job =>
            job.RunAllAsync(Data.Raw().Blocks().Select(block => new BlockContributions(block, Series.Contributions))));
        var medoids = await job.StageAsync("Stage 1", job => TasksAsync(job, contributions));
        var described = await job.StageAsync("Stage 2", async job =>
        {
            var (compared, fit, groups) = await StageTwoAsync(job, medoids, members: null);
            if (groups is null)
            {
                groups = await GroupAsync(job, Arrays.Gather<int>(compared, fit.Medoids), members: null);
                fit = new(Arrays.Sequence(groups.Medoids.Length), Arrays.Sequence(groups.Medoids.Length), fit.Cost);
            }
            return await job.RunAsync(
                new DescribeSeries(groups, await CurvesAsync(job, groups.Medoids), fit, Data.CellNames, Claws, Series));
        });
        return await Conclusion.RunAsync(
            job, series, points: null, described.Part<Grouping>(0), Ending, _ => Task.FromResult(described));
    }

    private string? Problem() => Claws.Problem(Data.Cells, "series") ?? (
        Data.Genes < CubicSpline.FewestValues
            ? $"The series have {Data.Genes} points, and wavelets need {CubicSpline.FewestValues}. If they are in columns, add "
                + "--cells-in columns."
        : Series.Wer.Smoothing > Data.Genes
            ? $"--smooth-lvl {Series.Wer.Smoothing} is wider than the {Data.Genes} points of a series. Lower it."
        : Data.Cells / Series.Tasks < Claws.K2
            ? $"{Series.Tasks:N0} tasks would have fewer series than --k2. Set --ntasks to at most {Data.Cells / Claws.K2:N0}."
        : null);

    private async Task<Candidates> TasksAsync(JobContext job, Artifact<Candidates>[] contributions)
    {
        var sizes = Arrays.EvenSizes(Data.Cells, Series.Tasks);
        var dealt = await job.RunAsync(
            new DealCandidates(contributions, sizes, Series.Random ? new(Claws.Seed, "claws tasks", 0) : null));
        var outputs = await Task.WhenAll(sizes.Select(async (size, task) =>
        {
            var members = dealt.Part<Candidates>(task);
            var medoids = await StageOneAsync(job, [members], size);
            if (Series.Timing == WerTiming.End) return (List: medoids, Count: Math.Min(size, Claws.Rounds.Medoids));
            var (compared, fit, _) = await StageTwoAsync(job, await job.LoadAsync(medoids), members);
            var kept = Arrays.Gather<int>(compared, fit.Medoids);
            return (List: await job.RunAsync(new KeepCandidates(medoids, kept)), Count: kept.Length);
        }));
        return await job.LoadAsync(await StageOneAsync(job, [.. outputs.Select(own => own.List)], outputs.Sum(own => own.Count)));
    }

    /// <summary><see cref="MedoidRounds.Reduce"/>, with the groups of long lists fanned out.</summary>
    private async Task<Artifact<Candidates>> StageOneAsync(JobContext job, Artifact<Candidates>[] lists, int count)
    {
        var rounds = Claws.Rounds;
        while (count > Math.Max(Claws.ItemsPerStep, rounds.GroupSize))
        {
            int[][] hands = [.. rounds.Groups(count).Chunk(Math.Max(1, Claws.ItemsPerStep / rounds.GroupSize))];
            var dealt = await job.RunAsync(new DealCandidates(lists, Array.ConvertAll(hands, groups => groups.Sum()), null));
            lists = await job.RunAllAsync(
                hands.Select((groups, hand) => new MedoidRound(dealt.Part<Candidates>(hand), groups, rounds)));
            count = hands.Sum(groups => groups.Length) * rounds.Medoids;
        }
        return await job.RunAsync(new ReduceCandidates(lists, rounds, null));
    }

    /// <summary>
    /// Gives the medoids whose curves or synchrones were compared, their clusters, and the groups behind any synchrones.
    /// </summary>
    private async Task<(int[] Compared, PamResult Fit, MedoidGroups? Groups)> StageTwoAsync(
        JobContext job, Candidates medoids, Artifact<Candidates>? members)
    {
        var groups = Series.Route == SeriesRoute.Synchrones ? await GroupAsync(job, medoids.Ids, members) : null;
        var (compared, curves) = (groups?.Medoids ?? medoids.Ids, groups?.Sums ?? await CurvesAsync(job, medoids.Ids));
        var tiles = await job.RunAllAsync(
            Wer.Tiles(compared.Length, Data.Genes).Select(tile => new SumWerTile(curves, tile, Series.Wer)));
        return (compared,
            await job.FetchAsync(new ClusterCurves(tiles, compared.Length, Data.Genes, Series.Wer, Claws.K2!.Value)), groups);
    }

    private async Task<MedoidGroups> GroupAsync(JobContext job, int[] medoids, Artifact<Candidates>? members)
    {
        var curves = await CurvesAsync(job, medoids);
        var shares = await job.RunAllAsync(Data.Raw().Blocks().Select(block => new BlockSynchrones(block, curves, members)));
        return await job.FetchAsync(new GatherGroups(shares, medoids));
    }

    private async Task<Artifact<Observations>> CurvesAsync(JobContext job, int[] series) => await job.RunAsync(new OrderCurves(
        await job.RunAllAsync(Data.Raw().Blocks()
            .Select(block =>
                new BlockCurves(block, [.. series.Where(id => id >= block.Start && id - block.Start < block.Cells).Order()]))
            .Where(step => step.Series.Length > 0)),
        series));
}
