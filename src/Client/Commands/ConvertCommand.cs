using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.Export;
using ScClust.Formats.Inputs;

namespace ScClust.Client.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "convert", "Write an input in another format.",
            "scclust convert filtered_feature_bc_matrix --out counts.h5ad",
            "scclust convert atlas.h5ad --layer raw --out tenx-folder",
            "scclust convert liver.h5 lung.h5 --feature-type all --metadata donors.csv --out both.loom")
        {
            InputFlags.Paths,
        };
        command.AddRange([OutputFlags.MatrixOut, OutputFlags.Force, .. InputFlags.All, EngineFlags.Threads]);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (source, path) = (InputFlags.Open(parsed), parsed.GetRequiredValue(OutputFlags.MatrixOut));
            var table = parsed.GetValue(InputFlags.Metadata);
            var inputs = table is null ? source.Files : [.. source.Files, Path.GetFullPath(table)];
            var output = new MatrixOutput(path, parsed.GetValue(OutputFlags.Force), inputs);
            InputSummary.Announce(terminal, source);
            var (warnings, _) = await terminal.WithProgressAsync(progress => progress.TrackAsync("Converting", report =>
            {
                using var chunks = new SpooledChunks(
                    source, new(parsed.GetValue(EngineFlags.Threads), output.Beside), share => report(share / 2), cancellation);
                return output.Write(MatrixNames.Of(source), chunks, source.Metadata);
            }));
            if (source.Values is ValueKind.Features or ValueKind.Distances)
                warnings.Add($"No format records what its values are, so add --values {source.Values.Word()} when you read it.");
            foreach (var warning in warnings) terminal.Note($"Warning: {warning}");
            terminal.Out.WriteLine($"Wrote {source.CellNames.Length:N0} cells to {Terminal.Printable(path)}");
        });
        return command;
    }
}
