using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class StatsCommand
{
    private static readonly Option<double[]> Shares =
        Flag.Numbers("--quantiles", "Also these quantiles; 0.5 is the median", 0, 1);

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "stats", "Write each gene's and each cell's sum, mean, variance, range, zeros and quantiles.",
        "scclust stats counts.h5ad --out statistics",
        "scclust stats counts.h5ad --by cell_type --normalize lognorm --quantiles 0.25,0.5,0.75 --out statistics")
        .Runs(terminal, [.. GroupFlags.All, Shares, .. PreparationFlags.OfValues], parsed =>
        {
            var (preparation, groups) = (PreparationFlags.Of(parsed), GroupFlags.Of(parsed));
            return data => new StatisticsWorkflow(data, preparation, groups, [.. (parsed.GetValue(Shares) ?? []).Distinct()]);
        });
}
