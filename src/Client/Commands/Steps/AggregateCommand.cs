using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class AggregateCommand
{
    private static readonly Option<bool> Means = Flag.Switch("--means", "Write means in place of sums");

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "aggregate", "Sum the counts of groups of cells into pseudo-bulk profiles.",
        "scclust aggregate counts.h5ad --by cell_type,donor --out pseudobulk",
        "scclust aggregate liver.h5 lung.h5 --groups results --by cluster,sample --out pseudobulk",
        "scclust aggregate counts.h5ad --by cell_type --normalize rc --means --out averages")
        .Runs(terminal, [.. GroupFlags.All, Means, .. PreparationFlags.OfValues], parsed =>
        {
            var (preparation, groups) = (PreparationFlags.Of(parsed), GroupFlags.Required(parsed));
            return data => new AggregateWorkflow(data, preparation, groups, parsed.GetValue(Means));
        });
}
