using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.Rsec;

namespace ScClust.Client.Commands.Methods;

/// <summary>clusterExperiment's <c>clusterMany</c>.</summary>
internal static class ManyCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new GridFlags(rsec: false);
        var command = new AnalysisCommand(
            "many", "A clustering for every combination of some settings, as in clusterExperiment.",
            "scclust cluster many counts --out results --cluster-function pam,kmeans --k 4..8 --reduce-method pca "
            + "--n-reduced-dims 10,50",
            "scclust cluster many counts --cluster-function pam,tight --k 4,6 --subsample true,false --dry-run");
        command.Runs(
            terminal, [.. flags.All(), .. RecipeFlags.All, LabelFlags.InputIsLabels, LabelFlags.Columns],
            parsed => flags.Plan(parsed, (data, grid, run) => new ManyWorkflow(data, grid, run)));
        return flags.WithDryRun(command, terminal);
    }
}
