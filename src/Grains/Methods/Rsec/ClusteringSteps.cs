using System.Collections;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>What all clusterings of one input share.</summary>
/// <param name="Input">The cells.</param>
/// <param name="Options">The settings of the cluster functions.</param>
/// <param name="Names">The functions and distances that are used.</param>
/// <param name="Builds">See <see cref="Additions.Builds"/>.</param>
/// <param name="Bytes">The memory of one step.</param>
internal sealed record Bench(StoredInput Input, FunctionOptions Options, string[] Names, string Builds, long Bytes)
{
    public static ClusterFunctions FunctionsOf(Additions added) => new(added.Clusterers, added.Distances);

    public T With<T>(StepContext context, Func<ClusterInput, ClusterFunctions, T> work)
    {
        var functions = FunctionsOf(context.Additions.Matching(Names, Builds));
        return WorkingMemory.With(Bytes, () => work(Input.Open(context), functions));
    }
}

[Kind("fit-subsamples", 1)]
internal sealed record FitSubsamples(Bench Bench, SubsampleOptions Subsample, int First, int Count) : ReplicateStep<LabelMatrix>
{
    protected override LabelMatrix Run(StepContext context) => new(Bench.With(context, (input, functions) =>
        Subsampling.Run(input, Subsample, Enumerable.Range(First, Count), Bench.Options, functions)));
}

/// <summary>A result for each alpha.</summary>
internal sealed record MainResults(MainResult[] Results);

/// <summary>The main clustering of all cells, or of the labels that batches of subsamples gave them.</summary>
[Kind("cluster-main", 1)]
internal sealed record ClusterMain(Bench Bench, MainOptions Main, double[] Alphas, Artifact<LabelMatrix>[] Batches)
    : CoClusteringStep<MainResults>
{
    public static Clustering[] Join(StepContext context, Artifact<LabelMatrix>[] batches) =>
        [.. context.LoadEach(batches).SelectMany(batch => batch.Columns)];

    protected override MainResults Run(StepContext context) => new(Bench.With(context, (input, functions) =>
        MainClustering.Run(Batches is [] ? input : new(Labels: Join(context, Batches)), Main, Alphas, Bench.Options, functions)));
}

/// <summary>
/// One round of a sequential search. The remaining cells are named by a bit each and not by the way to them, so that searches
/// which reach the same cells share the step. Its subsamples are too many to store.
/// </summary>
[Kind("cluster-remaining", 1)]
internal sealed record ClusterRemaining(Bench Bench, byte[] Cells, MainOptions Main, double[] Alphas, SubsampleOptions? Subsample)
    : ReplicateStep<MainResults>
{
    public static byte[] Bits(int[] cells)
    {
        var bits = new byte[cells[^1] / 8 + 1];
        foreach (var cell in cells) bits[cell / 8] |= (byte)(1 << (cell % 8));
        return bits;
    }

    protected override MainResults Run(StepContext context) => new(Bench.With(context, (all, functions) =>
    {
        var bits = new BitArray(Cells);
        var input = all.Subset([.. Enumerable.Range(0, bits.Length).Where(bits.Get)]);
        if (Subsample is not null)
            input = new(
                Labels: Subsampling.Run(input, Subsample, Enumerable.Range(0, Subsample.Replicates), Bench.Options, functions));
        return MainClustering.Run(input, Main, Alphas, Bench.Options, functions);
    }));
}

/// <summary>What a recipe gave.</summary>
internal sealed record Clustered(MainResult Main, SequentialResult? Search)
{
    public static Clustering[] Labels(StepContext context, Artifact<Clustered>[] rows) =>
        [.. context.LoadEach(rows).Select(row => row.Main.Clusters.ToClustering())];
}

/// <summary>Takes one alpha's result from the only round, or retraces a search through all of its rounds.</summary>
[Kind("conclude-recipe", 1)]
internal sealed record ConcludeRecipe(Recipe Recipe, int Cells, Artifact<MainResults>[] Rounds, int Alpha) : GatherStep<Clustered>
{
    protected override Clustered Run(StepContext context)
    {
        var rounds = context.LoadEach(Rounds).Select(round => round.Results[Alpha]);
        if (Recipe.Sequential is null) return new(rounds.Single(), null);
        var search = new SequentialSearch(Cells, Recipe.Sequential, Recipe.Subsample);
        foreach (var round in rounds) search.Offer(round.Clusters);
        return new(new(search.Result!.Clusters, Failed: false, []), search.Result);
    }
}
