using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class PcaCommand
{
    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "pca", "Choose variable genes and write the principal components that clustering would use.",
        "scclust pca filtered_feature_bc_matrix --out components",
        "scclust pca counts.h5ad --log-base e --gene-ranking vst --scaling unit --components 50 --out seurat",
        "scclust pca counts.h5ad --cell-cycle-genes phases.tsv --regress mito,cell-cycle --batch donor --out components")
        .Runs(terminal, [.. PreparationFlags.All, AnalysisFlags.Seed], parsed =>
        {
            var preparation = PreparationFlags.Of(parsed);
            return data => new PcaWorkflow(data, preparation);
        });
}
