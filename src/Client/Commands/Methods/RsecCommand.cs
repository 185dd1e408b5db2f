using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Methods.Rsec;
using ScClust.Numerics.Rsec;

namespace ScClust.Client.Commands.Methods;

/// <summary>clusterExperiment's <c>RSEC</c>, with its defaults.</summary>
internal static class RsecCommand
{
    private static readonly ProportionFlags Consensus = new("consensus-", "Consensus");
    private static readonly Option<ReduceMethod> Reduce =
        Flag.Word("--dendro-reduce", "What the tree of clusters is built on", ReduceMethod.Mad);

    private static readonly Option<double?> Dims = Flag.Parsed<double?>(
        "--dendro-n-dims", "X", "Its genes (1000) or components (50)", RecipeFlags.Dimensions,
        text => RecipeFlags.ParseDimensions(text));

    private static readonly Option<MergeMethod> Method =
        Flag.Word("--merge-method", "How the share of changed genes is estimated", MergeMethod.AdjP);
    private static readonly Option<double> Cutoff = Flag.Number("--merge-cutoff", "Branches merge below this share", 0.05, 0, 1);
    private static readonly Option<double> Change =
        Flag.Number("--merge-log-fc-cutoff", "adj-p: the log2 fold change from which a gene counts", 0, 0, 100);
    private static readonly Option<GeneTest> Test =
        Flag.Word("--merge-de-method", "The test; auto is limma-voom for counts, else limma", GeneTest.Auto);
    private static readonly Option<bool> Stop =
        Flag.Switch("--stop-on-errors", "Give no result if the clusters cannot be tested for merging");

    public static Command Create(Terminal terminal)
    {
        var flags = new GridFlags(rsec: true);
        var command = new AnalysisCommand(
            "rsec", "RSEC: a grid of sequential, subsampled clusterings, their consensus, and merging by changed genes.",
            "scclust cluster rsec counts --out results",
            "scclust cluster rsec counts --out results --force --consensus-proportion 0.6 --merge-cutoff 0.01",
            "scclust cluster rsec counts --out results --reduce-method components --k 4..8 --alphas 0.2 --sample 5000");
        Option[] merging = [Reduce, Dims, Method, Cutoff, Change, Test, Stop];
        command.Runs(terminal, [.. flags.All(), .. Consensus.All, .. merging, .. RecipeFlags.All], parsed =>
        {
            var merge = new MergeOptions(
                new(parsed.GetValue(Reduce), parsed.GetValue(Dims)), parsed.GetValue(Method), parsed.GetValue(Test),
                parsed.GetValue(Cutoff), parsed.GetValue(Change), parsed.GetValue(Stop));
            if (merge is { Method: not MergeMethod.AdjP, LeastChange: > 0 })
                throw new InputException(
                    $"Only adj-p counts genes by their fold change. Leave out {Change.Name}, or use --merge-method adj-p.");
            return flags.Plan(parsed, (data, grid, run) => new RsecWorkflow(data, grid, Consensus.Of(parsed), merge, run));
        });
        return flags.WithDryRun(command, terminal);
    }
}
