using System.CommandLine;
using ScClust.Formats;
using ScClust.Grains.Methods.Rsec;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Trees;

namespace ScClust.Client.Options;

/// <summary>The options of clusterExperiment that have one value in <c>single</c>, <c>many</c> and <c>rsec</c> alike.</summary>
internal static class RecipeFlags
{
    public const int MostK = 200;
    public const string BetweenZeroAndOne = "above 0 and below 1", Dimensions = "a whole number, or a share between 0 and 1";

    public static readonly string Functions = string.Join(", ", ClusterFunctions.Standard.Select(function => function.Name));
    public static readonly string Distances = string.Join(", ", DistanceCatalogue.Names);

    private static readonly Option<WholeRange?> KRange =
        Flag.Range("--k-range", "The values among which the best k is sought", 2, MostK);
    private static readonly Option<Linkage> HcMethod =
        Flag.Word("--hc-method", "hierarchical-k, hierarchical01: the linkage", Linkage.Complete);
    private static readonly Option<BranchRule> Rule =
        Flag.Word(
            "--eval-cluster-method", "hierarchical01: which distances in a branch must be within alpha", BranchRule.Maximum);

    private static readonly Option<TreeDistance> Tree =
        Flag.Word("--which-hier-dist", "hierarchical01: build the tree on the distances, or on those between their rows",
            TreeDistance.AsDist);

    private static readonly Option<int> MinCore = Flag.Whole("--min-size-core", "tight: the fewest cells of a core", 2, 2);
    private static readonly Option<int> Starts =
        Flag.Whole("--starts", "kmeans: random starts, of which the best is kept", 1, 1, 1000);
    private static readonly Option<double> Power = Flag.Number("--power", "minkowski: the power", 2, 0.01, 100);

    private static readonly Option<string?> SubFunction = Flag.Text(
        "--subsample-function", "NAME",
        "What clusters the subsamples; by default the main function if it can, else kmeans or pam");

    private static readonly Option<int?> SubK = Flag.OptionalWhole("--subsample-k", "Its k; by default --k", 2, MostK);
    private static readonly Option<double?> SubAlpha = Flag.Parsed<double?>(
        "--subsample-alpha", "X", "Its alpha; by default the main one", "a number from 0 to 1",
        text => Flag.ParseNumber(text, 0, 1));

    private static readonly Option<int> Replicates =
        Flag.Whole("--replicates", "Subsamples of the cells", 100, 2, LabelPatterns.MaxClusterings);
    private static readonly Option<double> Share = Flag.Number("--samp-p", "The share of cells in a subsample", 0.7, 0, 1);
    private static readonly Option<Classify> Classifying =
        Flag.Word("--classify-method", "Which cells a subsample's fit labels", Classify.All);

    private static readonly Option<double> TopCan = Flag.Parsed(
        "--top-can", "X", "Sequential: how many clusters are candidates, or the share of cells that they must hold; 0 is all",
        Dimensions, text => text == "0" ? (true, 0) : ParseDimensions(text)).Defaulting(0.01);

    private static readonly Option<int> RemainN = Flag.Whole("--remain-n", "Sequential: stop below so many cells", 30, 1);
    private static readonly Option<int> KMin =
        Flag.Whole("--k-min", "Sequential: the first k falls no lower than this", 3, 2, MostK);
    private static readonly Option<int?> KMax =
        Flag.OptionalWhole("--k-max", "Sequential: stop above this k; by default k0 + 10", 2, MostK);

    public static Option[] All =>
    [
        KRange, HcMethod, Rule, Tree, MinCore, Starts, Power, SubFunction, SubK, SubAlpha, Replicates, Share,
        Classifying, TopCan, RemainN, KMin, KMax, AnalysisFlags.Sample, .. AnalysisFlags.All,
    ];

    public static (bool Valid, double Value) ParseBeta(string text) =>
        Flag.ParseNumber(text, 0, 1) is (true, > 0 and < 1) and var number ? number : (false, 0);

    public static (bool Valid, double Value) ParseDimensions(string text) =>
        Flag.ParseNumber(text, double.Epsilon, int.MaxValue) is var (valid, value) && valid
            && (value < 1 || double.IsInteger(value))
            ? (true, value)
            : (false, 0);

    public static Setting Shared(ParseResult parsed, string function) => new(function)
    {
        KRange = parsed.GetValue(KRange)?.All(),
        Subsamples = new(
            parsed.GetValue(SubFunction) ?? "", parsed.GetValue(SubK), parsed.GetValue(SubAlpha), parsed.GetValue(Replicates),
            parsed.GetValue(Share), parsed.GetValue(Classifying)),
        Search = new(0, TopCan: parsed.GetValue(TopCan), RemainN: parsed.GetValue(RemainN), KMin: parsed.GetValue(KMin),
            KMax: parsed.GetValue(KMax)),
    };

    public static RunOptions Run(ParseResult parsed, string[] warnings) => new(
        AnalysisFlags.Preparation(parsed),
        new(parsed.GetValue(HcMethod), parsed.GetValue(Rule), parsed.GetValue(Tree), parsed.GetValue(MinCore),
            parsed.GetValue(Starts), parsed.GetValue(Power), parsed.GetValue(AnalysisFlags.Seed)),
        AnalysisFlags.Conclusion(parsed), parsed.GetValue(AnalysisFlags.Sample), warnings);

    /// <summary>The reductions that were given, or else the one that batches need, or else none.</summary>
    public static ReduceMethod[] Reductions(ParseResult parsed, ReduceMethod[] given) =>
        !BatchFlags.Integrates(parsed) ? given
        : given.All(method => method == ReduceMethod.Components) ? [ReduceMethod.Components]
        : throw new InputException(
            "Batches are integrated only by --reduce-method components. Choose that, or add --integrate none.");

    /// <summary>The cluster functions that this program knows.</summary>
    public static ClusterFunctions Known(ParseResult parsed) =>
        Invocation.AdditionsOf(parsed) is { } added ? Bench.FunctionsOf(added) : ClusterFunctions.BuiltIn;

    /// <summary>A warning for each option that was given and that no recipe heeds. The command's own are found by name.</summary>
    public static string[] Idle(ParseResult parsed, Recipe[] recipes)
    {
        static bool Uses(Recipe recipe, params string[] names) =>
            names.Contains(recipe.Main.Function) || names.Contains(recipe.Subsample?.Function);
        // A sample and the tree of clusters can use the main job's components too.
        var embeds = parsed.Gives(AnalysisFlags.Sample) || parsed.CommandResult.Command.Options.OfType<Option<ReduceMethod>>()
            .Any(option => parsed.GetValue(option) == ReduceMethod.Components);
        (string[] Flags, Func<Recipe, bool> Heeds, string When)[] rules =
        [
            (["--k"], recipe => (recipe.Main.K ?? recipe.Subsample?.K ?? recipe.Sequential?.K0) is not null
                || (recipe.Main.FindBestK && !parsed.Gives(KRange)), "a function takes one k"),
            ([BatchFlags.Integrate.Name, .. ComponentFlags.Group.Options.Select(option => option.Name)],
                recipe => embeds || recipe.Reduction.Method == ReduceMethod.Components, "--reduce-method is components"),
            (["--columns"], _ => parsed.GetValue(LabelFlags.InputIsLabels), "the input is --labels"),
            (["--alpha", "--alphas"], recipe => (recipe.Alpha ?? recipe.Subsample?.Alpha) is not null,
                "the function is hierarchical01 or tight"),
            (["--find-best-k", "--remove-sil"], recipe => recipe.Alpha is null, "the main function takes k"),
            ([KRange.Name], recipe => recipe.Main.FindBestK, "the best k is sought"),
            (["--sil-cutoff"], recipe => recipe.Main.SilCutoff is not null, "cells are removed by silhouette"),
            (["--dist-function"], recipe => (recipe.Main.Distance ?? recipe.Subsample?.Distance) is not null,
                "distances are measured from features"),
            ([Power.Name], recipe => (recipe.Main.Distance ?? recipe.Subsample?.Distance) == "minkowski",
                "the distance is minkowski"),
            (["--n-dims"], recipe => recipe.Reduction.Dims is not null, "a reduction keeps fewer features than there are"),
            (["--n-reduced-dims"], recipe => recipe.Reduction.Method == ReduceMethod.Pca, "the reduction is pca"),
            (["--n-filter-dims"], recipe => recipe.Reduction.IsFilter, "a filter keeps fewer genes than there are"),
            ([HcMethod.Name], recipe => Uses(recipe, "hierarchical01", "hierarchical-k"), "a function builds a tree"),
            ([Rule.Name, Tree.Name], recipe => Uses(recipe, "hierarchical01"), "a function is hierarchical01"),
            ([MinCore.Name], recipe => Uses(recipe, "tight"), "a function is tight"),
            ([Starts.Name], recipe => Uses(recipe, "kmeans"), "a function is kmeans"),
            ([SubFunction.Name, Replicates.Name, Share.Name], recipe => recipe.Subsample is not null, "cells are subsampled"),
            ([SubK.Name], recipe => recipe.Subsample?.K is not null, "subsamples take a k that no sequential search sets"),
            ([SubAlpha.Name], recipe => recipe.Subsample?.Alpha is not null, "subsamples take an alpha"),
            ([Classifying.Name], recipe => recipe.Subsample?.Classify == parsed.GetValue(Classifying),
                "subsamples of features are clustered around Euclidean centres"),
            (["--beta", "--betas", TopCan.Name, RemainN.Name, KMin.Name, KMax.Name], recipe => recipe.Sequential is not null,
                "the search is sequential"),
        ];
        return [.. from option in parsed.CommandResult.Command.Options
                   from rule in rules
                   where rule.Flags.Contains(option.Name) && parsed.Gives(option) && !recipes.Any(rule.Heeds)
                   select $"{option.Name} had no effect on the clusters. It counts only where {rule.When}."];
    }
}
