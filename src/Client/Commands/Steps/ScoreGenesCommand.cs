using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.GeneSets;
using ScClust.Numerics.Genes;

namespace ScClust.Client.Commands.Steps;

internal static class ScoreGenesCommand
{
    private static readonly Option<string?> Method =
        Flag.OneOf("--method", "libscran's first component, or Seurat's module score", ["pca", "module"]).Defaulting("pca");
    private static readonly Option<bool> Scale = Flag.Switch("--scale", "pca: give every gene the same variance");
    private static readonly Option<int> Bins = Flag.Whole("--nbin", "module: bins of genes by their mean", 24, 1, 1000);
    private static readonly Option<int> Controls = Flag.Whole("--ctrl", "module: control genes for each listed one", 100, 1);

    private static Option[] Own => [GeneFlags.Sets, Method, Scale, Bins, Controls];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "score-genes", "Score each cell for sets of genes.",
        "scclust score-genes counts.h5ad --gene-sets hallmarks.gmt --batch donor --out scores",
        "scclust score-genes counts.h5ad --gene-sets cytotoxic.txt --method module --log-base e --out scores")
        .Runs(terminal, [.. Own, .. PreparationFlags.OfValues, .. BatchFlags.Weighing], parsed =>
        {
            var modules = parsed.GetValue(Method) == "module";
            parsed.Refuse([Bins, Controls], when: !modules, "--method module");
            parsed.Refuse([Scale, BatchFlags.Column], when: modules, "--method pca");
            var (preparation, sets) = (PreparationFlags.Of(parsed), GeneFlags.SetsOf(parsed));
            var module = modules ? new ModuleOptions(parsed.GetValue(Bins), parsed.GetValue(Controls), preparation.Seed) : null;
            return data => new ScoreGenesWorkflow(data, preparation, sets, module, parsed.GetValue(Scale));
        });
}
