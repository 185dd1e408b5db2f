using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.Rsec;
using ScClust.Numerics.Rsec;

namespace ScClust.Client.Commands.Methods;

/// <summary>clusterExperiment's <c>clusterSingle</c> and <c>mainClustering</c>.</summary>
internal static class SingleCommand
{
    private static readonly Option<string?> Function =
        Flag.Text("--cluster-function", "NAME", $"One of {RecipeFlags.Functions}").Defaulting("pam");
    private static readonly Option<int?> K =
        Flag.OptionalWhole("--k", "The number of clusters; in a sequential search, the first", 2, RecipeFlags.MostK);
    private static readonly Option<double> Alpha =
        Flag.Number("--alpha", "hierarchical01, tight: the distance allowed within a cluster", 0.1, 0, 1);
    private static readonly Option<bool> Subsample =
        Flag.Switch("--subsample", "Cluster by how often subsamples put cells together");
    private static readonly Option<bool> Sequential = Flag.Switch("--sequential", "Take out one stable cluster at a time");

    private static readonly Option<double> Beta = Flag.Parsed(
        "--beta", "X", "Sequential: the Jaccard index from which a cluster is stable",
        $"a number {RecipeFlags.BetweenZeroAndOne}", RecipeFlags.ParseBeta).Defaulting(0.9);

    private static readonly Option<ReduceMethod> Reduce =
        Flag.Word("--reduce-method", "What becomes of the genes", ReduceMethod.None);

    private static readonly Option<double?> Dims = Flag.Parsed<double?>(
        "--n-dims", "X", "Components (50) or genes (1000) to keep; below 1, a share of the variance or a quantile",
        RecipeFlags.Dimensions, text => RecipeFlags.ParseDimensions(text));

    private static readonly Option<int> MinSize = Flag.Whole("--min-size", "Smaller clusters are unassigned", 1, 0);
    private static readonly Option<ClusterOrder> Order =
        Flag.Word("--order-by", "The column 'order' of clusters.tsv", ClusterOrder.Size);
    private static readonly Option<bool> BestK = Flag.Switch("--find-best-k", "Choose k by the mean silhouette width");
    private static readonly Option<bool> RemoveSil = Flag.Switch("--remove-sil", "Unassign cells of low silhouette width");
    private static readonly Option<double> Cutoff = Flag.Number("--sil-cutoff", "... that is, of at most this", 0, -1, 1);
    private static readonly Option<string?> Distance = Flag.Text("--dist-function", "NAME", $"One of {RecipeFlags.Distances}");

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "single", "One clustering as in clusterExperiment, if wanted of subsamples or one cluster at a time.",
        "scclust cluster single counts --out results --reduce-method pca --n-dims 10 --find-best-k --k-range 2..10 --remove-sil",
        "scclust cluster single counts --out results --reduce-method pca --cluster-function hierarchical01 --subsample "
        + "--sequential --k 8",
        "scclust cluster single labels.tsv --labels --out results --cluster-function tight --alpha 0.2 --min-size 5")
        .Runs(
            terminal,
            [
                Function, K, Alpha, Subsample, Sequential, Beta, Reduce, Dims, MinSize, Order, BestK, RemoveSil, Cutoff, Distance,
                .. RecipeFlags.All, LabelFlags.InputIsLabels, LabelFlags.Columns,
            ],
            parsed =>
            {
                var (setting, functions) = (SettingOf(parsed), RecipeFlags.Known(parsed));
                // What is wrong for features is wrong for any input, and can be said before it is read.
                setting.Plan(InputKind.Features, functions);
                return data =>
                {
                    var recipe = setting.Plan(ClusteringRun.KindOf(data.Values), functions).For(data.Genes, data.Cells);
                    return new SingleWorkflow(data, recipe, RecipeFlags.Run(parsed, RecipeFlags.Idle(parsed, [recipe])));
                };
            });

    private static Setting SettingOf(ParseResult parsed)
    {
        var shared = RecipeFlags.Shared(parsed, parsed.GetValue(Function)!);
        var reductions = RecipeFlags.Reductions(parsed, parsed.Gives(Reduce) ? [parsed.GetValue(Reduce)] : []);
        return shared with
        {
            K = parsed.GetValue(K),
            Alpha = parsed.GetValue(Alpha),
            Subsample = parsed.GetValue(Subsample),
            Sequential = parsed.GetValue(Sequential),
            Search = shared.Search with { Beta = parsed.GetValue(Beta) },
            Reduction = new(reductions.FirstOrDefault(ReduceMethod.None), parsed.GetValue(Dims)),
            MinSize = parsed.GetValue(MinSize),
            Order = parsed.GetValue(Order),
            FindBestK = parsed.GetValue(BestK),
            RemoveSil = parsed.GetValue(RemoveSil),
            SilCutoff = parsed.GetValue(Cutoff),
            Distance = parsed.GetValue(Distance)?.ToLowerInvariant(),
        };
    }
}
