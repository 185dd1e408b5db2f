using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class QcCommand
{
    private static readonly Option<bool> Matrix = Flag.Switch("--matrix", "Also write the counts that pass");

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "qc", "Measure each cell's quality, and suggest filters.",
        "scclust qc filtered_feature_bc_matrix --out quality",
        "scclust qc cite-seq.h5 --feature-type all --control-antibodies isotypes.txt --out quality",
        "scclust qc counts.h5ad --qc none --min-cells 3 --min-features 200 --max-mito-percent 5 --matrix --out filtered")
        .Runs(terminal, [FilterFlags.Qc, .. PreparationFlags.Filtering, Matrix, MatrixFiles.Format], parsed =>
        {
            parsed.Refuse([MatrixFiles.Format], when: !parsed.GetValue(Matrix), "--matrix");
            var preparation = PreparationFlags.Of(parsed);
            return data => new QcWorkflow(data, preparation, parsed.GetValue(Matrix));
        });
}
