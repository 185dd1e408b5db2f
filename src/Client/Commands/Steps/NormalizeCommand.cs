using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Preparation.Normalising;

namespace ScClust.Client.Commands.Steps;

internal static class NormalizeCommand
{
    private static readonly Option<string[]> Design = Flag.Names(
        "--design", "Write the residuals from these metadata columns, which are dense; factor(NAME) takes numbers as levels");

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
        .Uploads(
            terminal,
            [
                .. choice.Own, .. choice.OfCommand, Design, MatrixFiles.Format, FilterFlags.QcOnRequest,
                .. PreparationFlags.Filtering,
                AnalysisFlags.Seed,
            ],
            parsed =>
            {
                var (preparation, method) = (PreparationFlags.Of(parsed), choice.Read(parsed));
                parsed.Refuse([Design], when: method is BayNormalise { Samples: > 1 }, "one matrix, not several --samples");
                var priors = parsed.GetValue(ModelFlags.Priors) is { } path ? SavedPriors.Read(path) : null;
                return (artifacts, data) => new NormaliseWorkflow(data, preparation with
                {
                    Normalisation = priors is null
                        ? method
                        : (BayNormalise)method with { Saved = artifacts.Upload(priors, replace: false) },
                })
                {
                    Residuals = parsed.GetValue(NormaliserFlags.Residuals),
                    Design = parsed.GetValue(Design) ?? [],
                };
            });
}
