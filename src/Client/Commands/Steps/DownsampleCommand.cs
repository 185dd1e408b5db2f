using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class DownsampleCommand
{
    private static readonly Option<int> Neighbours =
        Flag.Whole("--neighbours", "How many cells a chosen one may stand for; more gives a smaller sample", 10, 1, 500);
    private static readonly Option<bool> Matrix = Flag.Switch("--matrix", "Also write the counts of the chosen cells");

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "downsample", "Choose cells that stand for their nearest neighbours, so that no rare type is lost.",
        "scclust downsample atlas.h5ad --neighbours 20 --matrix --format h5ad --out smaller")
        .Runs(terminal, [Neighbours, Matrix, MatrixFiles.Format, .. PreparationFlags.All, AnalysisFlags.Seed], parsed =>
        {
            parsed.Refuse([MatrixFiles.Format], when: !parsed.GetValue(Matrix), "--matrix");
            var preparation = PreparationFlags.Of(parsed);
            return data => new DownsampleWorkflow(data, preparation, parsed.GetValue(Neighbours), parsed.GetValue(Matrix));
        });
}
