using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>Recipes in words, for the methods paragraph and for notes.</summary>
internal static class Wording
{
    /// <summary>What the clusterings were made from, where that is not what the shared sentences describe.</summary>
    public static string Input(ClusteringRun run, IEnumerable<Recipe> recipes)
    {
        if (run.Kind != InputKind.Features) return "";
        Reduction[] reductions = [.. recipes.Select(recipe => recipe.Reduction).Distinct()];
        var source = reductions is not [{ Method: ReduceMethod.Components }] && ClusteringRun.OnlyLogs(run.Cells)
            ? ", taken instead from log2(x + 1) of the input without scaling for depth"
            : "";
        return $"The clustering used {string.Join(" or ", reductions.Select(Of))}{source}. ";
    }

    public static string Of(Reduction reduction) => reduction switch
    {
        { Method: ReduceMethod.None } => "all features",
        { Method: ReduceMethod.Components } => "the components of the most variable genes",
        { Method: ReduceMethod.Pca, Dims: >= 1 } => $"up to {reduction.Dims} principal components of all genes, each scaled",
        { Method: ReduceMethod.Pca } =>
            $"the principal components that hold {100 * reduction.Dims:0.#}% of the variance of all scaled genes",
        { Dims: >= 1 } => $"the {reduction.Dims:N0} genes of highest {Lower(reduction.Method)}",
        _ => $"the genes above the {reduction.Dims} quantile of {Lower(reduction.Method)}",
    };

    public static string Of(Recipe recipe)
    {
        var main = recipe.Main;
        var how = recipe.Alpha is { } alpha ? $" at alpha = {alpha}"
            : main.FindBestK ? " at the k of highest mean silhouette width"
            : main.K is { } k ? $" at k = {k}"
            : "";
        string?[] sentences =
        [
            recipe.Subsample is { } subsample
                ? $"{subsample.Replicates:N0} subsamples of {100 * subsample.Share:0.#}% of the cells were clustered with "
                    + $"{subsample.Function}, and the cells with {main.Function}{how} by how often those parted them."
                : $"Cells were clustered with {main.Function}{how}.",
            (main.Distance ?? recipe.Subsample?.Distance) is { } distance ? $"The distance was {distance}." : null,
            main.SilCutoff is { } cutoff ? $"Cells with a silhouette width of at most {cutoff} were left unassigned." : null,
            main.MinSize > 1 ? $"Clusters of fewer than {main.MinSize:N0} cells were dissolved." : null,
            recipe.Sequential is { } search
                ? $"From k = {search.K0}, k was raised until a cluster kept a Jaccard index of {search.Beta} from one k to the "
                    + "next; that cluster was taken out, and the search repeated on the other cells."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Of(SequentialStop stop) => stop switch
    {
        SequentialStop.TooFewCells => "too few cells",
        SequentialStop.NoCandidates => "no candidates",
        SequentialStop.PastKMax => "past k-max",
        _ => "k too large for the cells",
    };

    private static string Lower(Enum word) => word.ToString().ToLowerInvariant();
}
