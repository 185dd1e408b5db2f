using System.CommandLine;
using System.Text.Json.Nodes;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>Finds the files of a result's input, reads them as the run did, and checks that they still hold the same.</summary>
/// <param name="folder">The result.</param>
/// <param name="run">Its record.</param>
/// <param name="given">Where the user says that the input is; none to look for it.</param>
internal sealed class RecordedInput(string folder, RunRecord run, string[] given)
{
    private string Remedy => run.Input.Paths.Length == 1
        ? "Add --input PATH to say where the original is."
        : $"Add --input PATH for each of its {run.Input.Paths.Length} samples, in their order.";

    public (Dataset Data, ArtifactKey Memo) Upload(
        Artifacts artifacts, ReadOptions resources, bool replace, Action<double> progress, CancellationToken cancellation)
    {
        var paths = given is [] ? Find() : given;
        var parsed = CommandLine(paths);
        var source = InputFlags.Open(parsed);
        if (source.CellNames.Length != run.Input.Cells || source.GeneIds.Length != run.Input.Genes)
            throw Other(paths, $"has {source.CellNames.Length:N0} cells and {source.GeneIds.Length:N0} genes");

        // The result has its own copy, so the file of --metadata need not be kept.
        if (run.Options[Name(InputFlags.Metadata)] is not null) source.Annotate(Metadata(source.CellNames), []);
        var checksums = Array.ConvertAll(source.Files, file => InputFile.Sha256(file, cancellation));
        var upload = new DatasetUpload(artifacts, source, InputFlags.Options(parsed), checksums, replace);
        var data = upload.Find() ?? upload.Read(resources, progress, cancellation);
        return checksums.SequenceEqual(run.Input.Files.Select(file => file.Sha256))
            || ResultBasis.Fingerprint(data) == run.Basis!.Fingerprint
                ? (data, upload.Key)
                : throw Other(paths, "has other values or names");
    }

    /// <summary>Where the input is if it was moved together with the result.</summary>
    public static string[] Beside(string folder, RunRecord run) =>
        Array.ConvertAll(run.Basis?.RelativePaths ?? [], path => Path.GetFullPath(path, Path.GetFullPath(folder)));

    private static string Name(Option option) => option.Name.TrimStart('-');

    private string[] Find() =>
        Array.Find(run.Input.Paths, path => !Path.Exists(path)) is not { } gone ? run.Input.Paths
        : Beside(folder, run) is [_, ..] beside && beside.All(Path.Exists) ? beside
        : throw new InputException($"This needs the result's input, which is not in the store, and {gone} is gone. {Remedy}");

    private ParseResult CommandLine(string[] paths)
    {
        var command = new Command("input") { InputFlags.Paths };
        List<string> words = [];
        foreach (var option in InputFlags.All.Except([InputFlags.Metadata]).Append(LabelFlags.Columns))
        {
            command.Add(option);
            var value = run.Options[Name(option)];
            var text = value is JsonArray items ? string.Join(',', items) : value?.ToString();
            if (!string.IsNullOrEmpty(text)) words.Add($"{option.Name}={text}");
        }
        command.Add(LabelFlags.InputIsLabels);
        if (run.Input.Values == ValueKind.Labels.Word()) words.Add(LabelFlags.InputIsLabels.Name);
        var parsed = command.Parse([.. words, "--", .. paths], new() { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var fault, ..]
            ? throw new InputException($"{Path.Combine(folder, ResultFolder.RunFile)} is damaged: {fault.Message}")
            : parsed;
    }

    private Column[] Metadata(string[] cells)
    {
        var path = Path.Combine(folder, "metadata.tsv");
        var columns = TsvReader.Read(path).Columns;
        return columns[0].Texts.SequenceEqual(cells)
            ? Array.ConvertAll(columns[1..], column => CellTable.TextColumn(column.Name, column.Texts))
            : throw new InputException($"{path} does not list the input's cells in their order. Restore it. {Remedy}");
    }

    private InputException Other(string[] paths, string difference) => new(
        $"{string.Join(", ", paths)} is not what this result was made from ({run.Input.Format}, {run.Input.Cells:N0} cells and "
        + $"{run.Input.Genes:N0} genes): it {difference}. {Remedy}");
}
