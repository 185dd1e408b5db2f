using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Preparation.Batches;

namespace ScClust.Client.Commands.Steps;

internal static class ProjectCommand
{
    private static readonly Option<string> Model = new("--model")
    {
        Description = $"The result of a run with --integrate css, or its {SavedSpectrum.FileName}",
        HelpName = "PATH",
        Required = true,
    };

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "project", "Place new cells in the cluster similarity spectrum of a result.",
        "scclust project new-donor.h5 --model atlas-results --out projected")
        .Uploads(terminal, [Model, FilterFlags.QcOnRequest, .. PreparationFlags.Filtering, AnalysisFlags.Seed], parsed =>
        {
            var saved = SavedSpectrum.Read(parsed.GetRequiredValue(Model));
            var preparation = PreparationFlags.Of(parsed) with { Normalisation = saved.Normalisation };
            return (artifacts, data) => new ProjectWorkflow(data, preparation, artifacts.Upload(saved, replace: false));
        });
}
