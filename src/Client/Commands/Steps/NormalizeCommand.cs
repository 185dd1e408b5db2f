using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;

namespace ScClust.Client.Commands.Steps;

internal static class NormalizeCommand
{
    private static readonly Option<bool> Residuals = Flag.Switch("--residuals", "Write the Pearson residuals, which are dense");

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "normalize", "Write normalised values.", "scclust normalize lognorm filtered_feature_bc_matrix --out normalised",
            "scclust normalize sctransform --help");
        foreach (var choice in NormaliserFlags.Choices) command.Add(Create(terminal, choice));
        return command;
    }

    private static Command Create(Terminal terminal, NormaliserChoice choice) => new AnalysisCommand(
        choice.Word, choice.Description, $"scclust normalize {choice.Word} counts.h5ad --out normalised {choice.Example}".Trim())
        .Runs(
            terminal,
            [
                .. choice.Own, .. choice.HasResiduals ? [Residuals] : Array.Empty<Option>(), MatrixFiles.Format, FilterFlags.QcOnRequest,
                .. PreparationFlags.Filtering, AnalysisFlags.Seed,
            ],
            parsed =>
            {
                var preparation = PreparationFlags.Of(parsed) with { Normalisation = choice.Read(parsed) };
                return data => new NormaliseWorkflow(data, preparation, parsed.GetValue(Residuals));
            });
}
