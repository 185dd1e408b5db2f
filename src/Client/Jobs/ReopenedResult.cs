using System.CommandLine;
using ScClust.Client.Commands;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>
/// Runs a further job on the input of a finished result, prepared as it was then. The input comes from the store if that still
/// has it, and else from its files.
/// </summary>
internal sealed class ReopenedResult(ParseResult parsed, Terminal terminal, string folder, RunRecord run)
{
    private static readonly Option<string[]> Input = new("--input")
    {
        Description = "Where the result's input is now, if it has moved; once for each sample",
        HelpName = "PATH",
    };

    /// <summary>For every command that may reopen a result.</summary>
    public static Option[] Options => [Input, .. EngineFlags.All.Except([EngineFlags.Detach])];

    /// <summary>The files that may be the input, which no output must replace.</summary>
    public IEnumerable<string> InputFiles => (parsed.GetValue(Input) ?? []).Select(Path.GetFullPath)
        .Concat(RecordedInput.Beside(folder, run))
        .SelectMany(path => Directory.Exists(path) ? Directory.GetFiles(path) : [path])
        .Concat(run.Input.Files.Select(file => file.Path));

    /// <param name="workflow">Makes the job from the input and its preparation. It may upload more.</param>
    /// <param name="download">Takes what it needs of the job's result. If that is damaged, the job is run again.</param>
    /// <param name="cancellation">Stops waiting.</param>
    public async Task<T> RunAsync<T>(
        Func<Artifacts, Dataset, PreparationOptions, Workflow> workflow, Func<Artifacts, ArtifactKey, T> download,
        CancellationToken cancellation)
    {
        EngineFlags.Check(parsed);
        var (preparation, given) = (ResultBasis.Preparation(run, folder), parsed.GetValue(Input) ?? []);
        await using var engine = await Engine.StartAsync(parsed, folder, cancellation);
        return await terminal.WithProgressAsync(async progress =>
        {
            // What is found damaged leaves the store, so reading and submitting again mends it.
            for (var (attempt, replace) = (1, false); ; attempt++)
            {
                var (data, uploads) = given is [] && !replace && Stored(engine.Artifacts) is { } stored
                    ? (stored, [])
                    : await ReadAsync(engine.Artifacts, given, replace, progress, cancellation);
                var job = await engine.SubmitAsync(
                    new(Catalogue.Write(workflow(engine.Artifacts, data, preparation)), Environment.UserName,
                        Analysis.Title(DocumentedCommand.PathOf(parsed), folder), Description: "", uploads),
                    cancellation);
                var status = await engine.UntilEndAsync(job, progress, cancellation);
                if ((replace = status.State == JobState.InputLost) && attempt < Analysis.MostAttempts) continue;
                try
                {
                    return download(engine.Artifacts, status.Result().Key);
                }
                catch (DamagedArtifactException) when (attempt < Analysis.MostAttempts)
                {
                }
            }
        });
    }

    private Dataset? Stored(Artifacts artifacts)
    {
        if (ArtifactKey.TryParse(run.Basis!.Outcome) is not { } key || !artifacts.Contains(key)) return null;
        try
        {
            var data = artifacts.Load(new Artifact<Outcome>(key)).Basis?.Cells.Data;
            return data is not null && ResultBasis.Pieces(data).Append(data.Metadata.Key).All(artifacts.Contains) ? data : null;
        }
        catch (DamagedArtifactException)
        {
            return null;
        }
    }

    private async Task<(Dataset Data, string[] Uploads)> ReadAsync(
        Artifacts artifacts, string[] given, bool replace, ProgressView progress, CancellationToken cancellation)
    {
        var input = new RecordedInput(folder, run, given);
        var resources = new ReadOptions(parsed.GetValue(EngineFlags.Threads));
        var (read, _) = await progress.TrackAsync(
            "Reading", report => input.Upload(artifacts, resources, replace, report, cancellation));
        return (read.Data, [read.Memo.ToString()]);
    }
}
