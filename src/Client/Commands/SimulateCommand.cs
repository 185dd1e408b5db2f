using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.MatrixMarket;
using ScClust.Numerics.Simulation;

namespace ScClust.Client.Commands;

internal static class SimulateCommand
{
    private static readonly SimulationOptions Defaults = new();
    private static readonly Argument<string> Folder = new("DIR") { Description = "The folder to write" };

    private static readonly Option<int>
        Cells = Flag.Whole("--cells", "Cells", Defaults.Cells, 1),
        Genes = Flag.Whole("--genes", "Genes", Defaults.Genes, 1),
        Types = Flag.Whole("--types", "Cell types", Defaults.Types, 1),
        Depth = Flag.Whole("--depth", "Median UMIs in a cell", Defaults.Depth, 1);

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "simulate", "Write a 10x folder of simulated counts, with the true types in labels.tsv.",
            "scclust simulate simulated --cells 10000", "scclust simulate one-population --types 1 --seed 7")
        {
            Folder, Cells, Genes, Types, Depth, AnalysisFlags.Seed, OutputFlags.Force, EngineFlags.Threads,
        };
        command.SetAction((parsed, cancellation) => WriteAsync(
            terminal, parsed.GetRequiredValue(Folder),
            new(parsed.GetValue(Cells), parsed.GetValue(Genes), parsed.GetValue(Types), parsed.GetValue(Depth),
                parsed.GetValue(AnalysisFlags.Seed)),
            parsed.GetValue(OutputFlags.Force), parsed.GetValue(EngineFlags.Threads), cancellation));
        return command;
    }

    public static async Task WriteAsync(
        Terminal terminal, string folder, SimulationOptions options, bool force, int threads, CancellationToken cancellation)
    {
        await terminal.WithProgressAsync(progress => progress.TrackAsync(
            "Simulating", report => SimulatedFolder.Write(folder, options, force, threads, report, cancellation)));
        terminal.Note($"Wrote {options.Cells:N0} cells of {options.Types} types to {folder}.");
    }
}
