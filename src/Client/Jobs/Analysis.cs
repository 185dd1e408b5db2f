using System.CommandLine;
using ScClust.Client.Commands;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>One analysis from end to end: read, submit, follow, write.</summary>
internal sealed class Analysis(ParseResult parsed, Terminal terminal, Func<Artifacts, Dataset, Workflow> workflow)
{
    public const int MostAttempts = 3;

    /// <summary>For lists of jobs.</summary>
    public static string Title(string command, string path) =>
        string.Concat($"{command} {Path.GetFileName(Path.TrimEndingDirectorySeparator(path))}".Take(80));

    public async Task RunAsync(CancellationToken cancellation)
    {
        EngineFlags.Check(parsed);
        var (path, detach) = (parsed.GetValue(OutputFlags.OutUnlessDetached), parsed.GetValue(EngineFlags.Detach));
        if (path is null && !detach) throw new InputException("The results need a place. Add --out DIR.");
        var source = InputFlags.Open(parsed);
        GeneFlags.Check(parsed, source);
        using var folder = detach ? null : ResultFolder.Open(path!, ResultWriter.Names, parsed.GetValue(OutputFlags.Force));
        await using var engine = await Engine.StartAsync(parsed, folder?.Root, cancellation);
        InputSummary.Announce(terminal, source);

        if (folder is null)
        {
            var (job, _) = await terminal.WithProgressAsync(
                progress => SubmitAsync(engine, source, null, replace: false, progress, cancellation));
            terminal.Out.WriteLine(job);
            terminal.Note($"Submitted. Fetch the result with: scclust jobs download {job} --deployment {engine.Deployment} --out "
                + $"{path ?? "DIR"}");
            return;
        }

        var result = await terminal.WithProgressAsync(async progress =>
        {
            // What is found damaged leaves the store, so reading and submitting again mends it.
            for (var (attempt, replace) = (1, false); ; attempt++)
            {
                var (job, request) = await SubmitAsync(engine, source, folder.Root, replace, progress, cancellation);
                var status = await engine.UntilEndAsync(job, progress, cancellation);
                if ((replace = status.State == JobState.InputLost) && attempt < MostAttempts) continue;
                try
                {
                    return ResultWriter.Download(engine.Artifacts, request, status);
                }
                catch (DamagedArtifactException) when (attempt < MostAttempts)
                {
                }
            }
        });
        cancellation.ThrowIfCancellationRequested();
        _ = engine.Release();
        result.Publish(folder, terminal);
    }

    private async Task<(string Job, RunRecord Request)> SubmitAsync(
        Engine engine, CountSource source, string? scratch, bool replace, ProgressView progress, CancellationToken cancellation)
    {
        var ((data, files, memo), seconds) = await progress.TrackAsync("Reading", report =>
        {
            var files = Array.ConvertAll(source.Files, file => new FileRecord(file, InputFile.Sha256(file, cancellation)));
            var upload = new DatasetUpload(
                engine.Artifacts, source, InputFlags.Options(parsed), Array.ConvertAll(files, file => file.Sha256), replace);
            return (upload.Find() ?? upload.Read(new(parsed.GetValue(EngineFlags.Threads), scratch), report, cancellation),
                files, upload.Key);
        });
        var paths = Array.ConvertAll(InputFlags.PathsOf(parsed), Path.GetFullPath);
        var run = Request(new(paths, source.Format, source.Values.Word(), data.Cells, data.Genes, files, source.Notes), seconds);
        var request = new JobRequest(
            Catalogue.Write(workflow(engine.Artifacts, data)), Environment.UserName, Title(run.Command, paths[0]), run.ToJson(),
            [memo.ToString()]);
        return (await engine.SubmitAsync(request, cancellation), run);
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
