using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>The options that <c>single</c>, <c>many</c> and <c>rsec</c> share.</summary>
/// <param name="Preparation">Which cells to keep.</param>
/// <param name="Functions">The settings of the cluster functions.</param>
/// <param name="Ending">What to add to the clusters.</param>
/// <param name="Sample">The most cells to cluster.</param>
/// <param name="Warnings">On options that have no effect.</param>
internal sealed record RunOptions(
    PreparationOptions Preparation, FunctionOptions Functions, ConclusionOptions Ending, int? Sample = null,
    string[]? Warnings = null);

/// <summary>A recipe's result, and the subsamples behind it unless it searched.</summary>
internal sealed record Row(Artifact<Clustered> Result, Artifact<LabelMatrix>[] Subsamples);

/// <summary>The way from an input to the clusterings of some recipes, which all three commands take.</summary>
internal sealed record ClusteringRun(Prepared Cells, Embedding? Points, CellSample Sample, Expression Values, RunOptions Options)
{
    /// <summary>A reduction is one step, and a search names its cells in each message.</summary>
    public const int MostCells = 100_000;

    private const int CellsPerBatch = 20_000, MostBatches = 128, MostComponents = 50;
    private const long MostValues = 1L << 30;

    public InputKind Kind => KindOf(Cells.Data.Values);

    public static InputKind KindOf(ValueKind values) =>
        values == ValueKind.Distances ? InputKind.Distances : values == ValueKind.Labels ? InputKind.Labels : InputKind.Features;

    /// <summary>Unless a normalisation is asked for, counts get clusterExperiment's log2(x + 1) and no scaling.</summary>
    public static bool OnlyLogs(Prepared cells) =>
        cells is { Options.Normalisation: null, Data.Values: ValueKind.Counts or ValueKind.Normalised };

    /// <summary>
    /// Refuses what cannot be done, and prepares the cells. <paramref name="later"/> is a reduction still to come.
    /// </summary>
    public static async Task<ClusteringRun> BeginAsync(
        JobContext job, Dataset data, RunOptions options, Recipe[] recipes, Reduction? later = null)
    {
        var cells = await Prepared.FromAsync(job, data, options.Preparation, fewestCells: 4);
        var count = CellSample.Planned(cells, options.Sample);
        foreach (var recipe in recipes) Require(job, data, recipe, count, options.Functions);
        if (count > MostCells)
            throw new InputException(
                $"At most {MostCells:N0} cells are clustered, and there are {count:N0}. Use --sample {MostCells} or less.");

        var embeds = options.Ending.Map || count < cells.Cells
            || recipes.Select(recipe => recipe.Reduction).Append(later)
                .Any(reduction => reduction?.Method == ReduceMethod.Components);
        var points = embeds && KindOf(data.Values) == InputKind.Features ? await Embedding.OfAsync(job, cells) : null;
        var values = !OnlyLogs(cells)
            ? cells.Values
            : cells.Through(new LogOfScaled(await job.RunAsync(new UnitSizes(data.Cells)), new()));
        var sample = await CellSample.DrawAsync(job, cells, points, options.Sample, options.Functions.Seed);
        return new(cells, points, sample, values, options);
    }

    /// <summary>The cells that are in any of the groups. Distances and labels are those of all cells.</summary>
    public async Task<StoredInput> ReduceAsync(JobContext job, Groups groups, Reduction reduction) => Kind switch
    {
        InputKind.Distances => new(Distances: await job.RunAsync(new GivenDistances(Cells.Values, Cells.Data.CellNames))),
        InputKind.Labels => new(Labels: await job.RunAsync(new GivenLabels(Cells.Data.Metadata))),
        _ => new(await job.RunAsync<Numerics.Observations>(reduction.Method switch
        {
            ReduceMethod.Pca => new AllGeneComponents(Values, groups.Labels, reduction),
            ReduceMethod.Components => new PickPoints(Points!.Points, Cells.Kept.Labels, groups.Labels),
            _ => new FilterGenes(await GeneRuns.OfAsync(job, Cells, Values, groups), reduction),
        })),
    };

    public async Task<Row[]> ClusterAsync(JobContext job, Recipe[] recipes)
    {
        Reduction[] reductions = [.. recipes.Select(recipe => recipe.Reduction).Distinct()];
        var inputs = await job.StageAsync(
            "Reduction", job => Task.WhenAll(reductions.Select(reduction => ReduceAsync(job, Sample.Cells, reduction))));
        return await job.StageAsync("Clusterings", job => Task.WhenAll(recipes.Select(recipe =>
        {
            string?[] used = [recipe.Main.Function, recipe.Main.Distance, recipe.Subsample?.Function, recipe.Subsample?.Distance];
            string[] names = [.. used.OfType<string>()];
            var bench = new Bench(
                inputs[Array.IndexOf(reductions, recipe.Reduction)], Options.Functions, names, job.Additions.Builds(names),
                Require(job, Cells.Data, recipe, Sample.Count, Options.Functions));
            // One tree serves every alpha.
            double[] alphas = [.. recipes.Where(other => other.Main.Function == recipe.Main.Function)
                .Select(other => other.Alpha).OfType<double>().Distinct().Order()];
            return FollowAsync(job, bench, recipe, alphas);
        })));
    }

    public Task<ArtifactKey> ConcludeAsync(JobContext job, Artifact<MethodOutput> output) =>
        Conclusion.RunAsync(job, Cells, Points, output.Part<Grouping>(0), Options.Ending, _ => Task.FromResult(output));

    private async Task<Row> FollowAsync(JobContext job, Bench bench, Recipe recipe, double[] alphas)
    {
        var alpha = recipe.Alpha is { } own ? Array.IndexOf(alphas, own) : 0;
        List<Artifact<MainResults>> rounds = [];
        Artifact<LabelMatrix>[] batches = [];
        if (recipe.Sequential is null)
        {
            if (recipe.Subsample is { } subsample)
                batches = await job.RunAllAsync(Enumerable.Range(0, subsample.Replicates)
                    .Chunk(Math.Max((subsample.Replicates - 1) / MostBatches + 1, Math.Min(CellsPerBatch / Sample.Count, 25)))
                    .Select(batch => new FitSubsamples(bench, subsample, batch[0], batch.Length)));
            rounds.Add(await job.RunAsync(new ClusterMain(bench, recipe.Main, alphas, batches)));
        }
        else
        {
            for (var search = new SequentialSearch(Sample.Count, recipe.Sequential, recipe.Subsample); search.Result is null;)
            {
                var (round, cells) = (recipe.At(search.NextK), ClusterRemaining.Bits(search.Remaining));
                rounds.Add(await job.RunAsync(new ClusterRemaining(bench, cells, round.Main, alphas, round.Subsample)));
                search.Offer((await job.LoadAsync(rounds[^1])).Results[alpha].Clusters);
            }
        }
        return new(await job.RunAsync(new ConcludeRecipe(recipe, Sample.Count, [.. rounds], alpha)), batches);
    }

    private static long Require(JobContext job, Dataset data, Recipe recipe, int cells, FunctionOptions options)
    {
        var features = KindOf(data.Values) != InputKind.Features ? 0
            : recipe.Reduction.Dims >= 1 ? (int)recipe.Reduction.Dims.Value
            : recipe.Reduction.Method == ReduceMethod.Components ? Math.Min(data.Genes, MostComponents)
            : recipe.Reduction.Method == ReduceMethod.Pca ? Math.Min(data.Genes, cells)
            : data.Genes;
        return (long)cells * features <= MostValues
            ? RecipeLimits.Require(recipe, cells, features, options, Bench.FunctionsOf(job.Additions), WorkingMemory.Budget)
            : throw new InputException(
                $"{cells:N0} cells with {features:N0} features each exceed {MostValues:N0} values. Reduce them with "
                + "--reduce-method.");
    }
}
