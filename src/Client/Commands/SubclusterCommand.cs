using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Editing;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Methods.Subclustering;
using ScClust.Numerics;
using ScClust.Numerics.GraphConsensus;

namespace ScClust.Client.Commands;

internal static class SubclusterCommand
{
    private static readonly Argument<string[]> Clusters =
        new("CLUSTER") { Description = "Numbers, or names; by default all", Arity = ArgumentArity.ZeroOrMore };

    private static readonly Option<SubclusterAlgorithm> Algorithm = Flag.Word(
        "--algorithm", "scran's, or the main job's, which splits only where that holds up", SubclusterAlgorithm.Walktrap);

    private static readonly Option<int> Fewest =
        Flag.Whole("--min-ncells", "Smaller clusters are left whole", 50, GraphConsensusOptions.FewestCells);

    private static readonly Option<int> Neighbours = Flag.Whole("--neighbours", "walktrap: of each cell", 10, 1, 100);

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "subcluster", "Divide a result's clusters, each on its own genes and components, as scran's quickSubCluster does.",
            "scclust subcluster results", "scclust subcluster results 3 5 --algorithm consensus --out finer")
        {
            ReportCommand.Folder, Clusters,
        };
        command.AddRange([Algorithm, Fewest, Neighbours, .. ResultEditor.Options]);
        command.SetAction((parsed, cancellation) => ResultEditor.RunAsync(
            parsed, terminal, parsed.GetRequiredValue(ReportCommand.Folder),
            editor => DivideAsync(parsed, editor), cancellation));
        return command;
    }

    private static Task DivideAsync(ParseResult parsed, ResultEditor editor)
    {
        var (algorithm, fewest, neighbours) = (parsed.GetValue(Algorithm), parsed.GetValue(Fewest), parsed.GetValue(Neighbours));
        if (algorithm != SubclusterAlgorithm.Walktrap && parsed.Gives(Neighbours))
            throw new InputException("--neighbours is for --algorithm walktrap. Leave it out.");
        var (saved, old) = (editor.Saved, editor.Saved.Labels);
        saved.RequireValues("Subclustering");
        var sizes = old.Clusters.Sizes();
        var chosen = parsed.GetValue(Clusters) is [_, ..] words ? old.FindAll(words) : Arrays.Sequence(old.Count);
        var divided = Array.FindAll(chosen, cluster => sizes[cluster] >= fewest);
        if (divided is []) throw new InputException($"None of these clusters has {fewest:N0} cells. Lower --min-ncells.");

        var how = algorithm == SubclusterAlgorithm.Walktrap
            ? $"Walktrap on a rank-weighted graph of {neighbours} shared neighbours, as in scran's quickSubCluster"
            : "graph consensus";
        var sentence = $"Divided {old.Describe(divided)}, each on its own genes and components, by {how}."
            + (divided.Length < chosen.Length ? $" Those of under {fewest:N0} cells were left whole." : "");
        var only = old.Only(divided);
        return editor.ApplyAsync(
            (artifacts, data, preparation) => new SubclusterWorkflow(
                data, preparation, saved.Upload(artifacts, data, old.Clusters),
                new(saved.Upload(artifacts, data, only), only.Sizes()),
                algorithm, neighbours, editor.Ending),
            parts => new(Edits.Subclusters(old, divided, parts), sentence));
    }
}
