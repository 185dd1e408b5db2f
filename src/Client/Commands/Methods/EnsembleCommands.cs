using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.Ensembles;
using ScClust.Numerics.Combining;

namespace ScClust.Client.Commands.Methods;

/// <summary>SAFE and SAME, which share their members.</summary>
internal static class EnsembleCommands
{
    /// <summary>In the order in which they win ties.</summary>
    private static readonly string[] Cuts = ["hgpa", "mcla", "cspa"];

    private static readonly Option<string[]> Algorithms = Flag.List(
        "--algorithms", "NAME,...", "Any of mcla, hgpa and cspa; the highest ANMI wins", "mcla, hgpa or cspa",
        text => (Cuts.Contains(text, StringComparer.OrdinalIgnoreCase), text.ToLowerInvariant())).Defaulting(["mcla"]);

    private static readonly Option<WholeRange?> K = Flag.Range(
        "--k", "The numbers of clusters to try; by default from 2 to the most of any member", 2, CombiningOptions.MostTried);

    public static Command Safe(Terminal terminal) => Runs(
        new(
            "safe", "SAFE: SC3, CIDR, Seurat and t-SNE with k-means, combined by cutting their hypergraph.",
            "scclust cluster safe counts --out results",
            "scclust cluster safe counts --out results --algorithms mcla,hgpa,cspa --k 3..12 --sample 2000"),
        terminal, [Algorithms, CombiningFlags.Balance], (parsed, options) => (
            [.. Cuts.Intersect(parsed.GetRequiredValue(Algorithms))],
            options with { Cut = CspaCut.Graph, Balance = parsed.GetValue(CombiningFlags.Balance) }));

    public static Command Same(Terminal terminal) => Runs(
        new(
            "same", "SAME: SC3, CIDR, Seurat and t-SNE with k-means, combined by a mixture model.",
            "scclust cluster same counts --out results",
            "scclust cluster same counts --out results --members sc3,seurat,tsne --n-pc 20"),
        terminal, [CombiningFlags.Starts],
        (parsed, options) => (["same"], options with { Starts = parsed.GetValue(CombiningFlags.Starts) }));

    // Each member normalises and reduces in its own way, so those stages have no options here.
    private static Command Runs(
        AnalysisCommand command, Terminal terminal, Option[] own,
        Func<ParseResult, CombiningOptions, (string[] Functions, CombiningOptions Options)> read) => command.Runs(
        terminal,
        [
            K, .. own, .. MemberFlags.All, AnalysisFlags.Sample, FilterFlags.QcOnRequest, .. PreparationFlags.Filtering,
            BatchFlags.Integrate, .. BatchFlags.Group.Options, .. AnalysisFlags.All.Except(PreparationFlags.All),
        ],
        parsed =>
        {
            var (preparation, conclusion, ks) =
                (AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed), parsed.GetValue(K));
            var (functions, options) = read(parsed, new(ks?.Last, new(), conclusion.Seed) { LeastK = ks?.First });
            var request = new EnsembleRequest(
                MemberFlags.Of(parsed, EnsembleWorkflow.Integrates(preparation)), functions, options,
                parsed.GetValue(AnalysisFlags.Sample));
            return data => new EnsembleWorkflow(data, preparation, request, conclusion);
        });
}
