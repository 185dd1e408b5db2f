using System.CommandLine;
using ScClust.Client.Commands;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>One analysis from end to end: read, submit, follow, write.</summary>
internal sealed class Analysis(ParseResult parsed, Terminal terminal, Func<Dataset, Workflow> workflow)
{
    private const int MostAttempts = 3;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var source = InputFlags.Open(parsed);
        using var folder = ResultFolder.Open(parsed.GetRequiredValue(OutputFlags.Out), ResultWriter.Names, parsed.GetValue(OutputFlags.Force));
        await using var engine = Engine.Start(parsed, folder.Root);
        terminal.Note($"{source.Format}: {source.CellNames.Length:N0} cells, {source.GeneIds.Length:N0} genes, {source.Values.Word()}");
        foreach (var note in source.Notes) terminal.Note($"Note: {note}");

        var result = await terminal.WithProgressAsync(async progress =>
        {
            // What is found damaged leaves the store, so reading and submitting again mends it.
            for (var attempt = 1; ; attempt++)
            {
                var ((data, input), seconds) = await progress.TrackAsync(
                    "Reading", report => Upload(source, engine.Artifacts, folder.Root, replace: attempt > 1, report, cancellation));
                var order = Catalogue.Write(workflow(data));
                var job = (await engine.GrainsAsync()).GetGrain<IJobGrain>(order.Key().ToString());
                await job.SubmitAsync(order);
                var status = await JobWatch.UntilEndAsync(job, progress, cancellation);
                if (status.State == JobState.InputLost && attempt < MostAttempts) continue;
                try
                {
                    return ResultWriter.Download(engine.Artifacts, Request(input, seconds), status);
                }
                catch (DamagedArtifactException) when (attempt < MostAttempts)
                {
                }
            }
        });
        cancellation.ThrowIfCancellationRequested();
        result.Publish(folder, terminal);
    }

    private (Dataset, InputRecord) Upload(CountSource source, Artifacts artifacts, string scratch, bool replace, Action<double> progress, CancellationToken cancellation)
    {
        var files = Array.ConvertAll(source.Files, file => new FileRecord(file, InputFile.Sha256(file, cancellation)));
        var upload = new DatasetUpload(artifacts, source, InputFlags.Options(parsed), Array.ConvertAll(files, file => file.Sha256), replace);
        var data = upload.Find() ?? upload.Read(new(parsed.GetValue(EngineFlags.Threads), scratch), progress, cancellation);
        var paths = Array.ConvertAll(parsed.GetRequiredValue(InputFlags.Paths), Path.GetFullPath);
        return (data, new(paths, source.Format, source.Values.Word(), data.Cells, data.Genes, files, source.Notes));
    }

    private RunRecord Request(InputRecord input, double readingSeconds) => new()
    {
        Version = Cli.Version,
        Command = DocumentedCommand.PathOf(parsed),
        Options = Flag.Resolved(parsed),
        Input = input,
        Steps = [new("Reading", Math.Round(readingSeconds, 3), 0, 1, 0)],
    };
}
