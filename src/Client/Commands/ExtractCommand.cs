using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Editing;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats.Export;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Store;
using ScClust.Numerics;

namespace ScClust.Client.Commands;

internal static class ExtractCommand
{
    private const string Source = "source_cluster";

    private static readonly Option<bool> Normalized = Flag.Switch("--normalized", "Write the normalised values, not the counts");

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "extract", "Write the cells of some clusters as a new input. The result stays as it is.",
            "scclust edit results extract 3 5 --out t-cells.h5ad", "scclust edit results extract 2 --normalized --out b.tsv.gz")
        {
            EditCommand.Clusters,
        };
        command.AddRange([OutputFlags.MatrixOut, OutputFlags.Force, Normalized, .. ReopenedResult.Options]);
        command.SetAction(async (parsed, cancellation) =>
        {
            var saved = new SavedResult(parsed.GetRequiredValue(ReportCommand.Folder));
            saved.RequireValues("Extracting");
            var (labels, path) = (saved.Labels, parsed.GetRequiredValue(OutputFlags.MatrixOut));
            var chosen = labels.FindAll(parsed.GetRequiredValue(EditCommand.Clusters));
            var (only, reopened) = (labels.Only(chosen), new ReopenedResult(parsed, terminal, saved.Folder, saved.Run));
            int[] cells = [.. Arrays.Sequence(only.Labels.Length).Where(cell => only.Labels[cell] >= 0)];
            var output = new MatrixOutput(
                path, parsed.GetValue(OutputFlags.Force),
                [.. reopened.InputFiles, .. saved.Files.Select(saved.PathOf).Select(Path.GetFullPath)]);
            var sources = Column.Text(Source, Array.ConvertAll(cells, cell => labels.Label(only.Labels[cell])));

            var warnings = await reopened.RunAsync(
                (artifacts, data, how) =>
                    new ExtractWorkflow(data, how, saved.Upload(artifacts, data, only), parsed.GetValue(Normalized)),
                (artifacts, key) => Write(output, artifacts, artifacts.Load(new Artifact<Extract>(key)), cells, sources),
                cancellation);
            foreach (var warning in warnings) terminal.Note($"Warning: {warning}");
            terminal.Out.WriteLine(
                Terminal.Printable($"Wrote the {cells.Length:N0} cells of {labels.Describe(chosen)} to {path}"));
        });
        return command;
    }

    private static List<string> Write(MatrixOutput output, Artifacts artifacts, Extract extract, int[] cells, Column sources)
    {
        var genes = artifacts.Load(extract.Data.GeneNames);
        var metadata = artifacts.Load(extract.Data.Metadata).Columns.Where(column => column.Name != Source).Select(column =>
            column.Texts is [] ? column with { Numbers = Of(column.Numbers) } : column with { Texts = Of(column.Texts) });
        var warnings = output.Write(
            new(Of(artifacts.Load(extract.Data.CellNames).Names), genes.Ids, genes.Symbols, genes.Types),
            extract.Pieces.Select(artifacts.Load), [.. metadata, sources]);
        if (extract.Data.Values == ValueKind.Features) warnings.Add("Add --values features when you read it.");
        return warnings;

        T[] Of<T>(T[] all) => Arrays.Gather<T>(all, cells);
    }
}
