using System.CommandLine;
using System.Globalization;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;

namespace ScClust.Client.Commands;

/// <summary>The jobs of a deployment.</summary>
internal sealed class JobsCommand(ParseResult parsed, Engine engine, Terminal terminal, CancellationToken cancellation)
{
    private static readonly Argument<string> Id =
        new("JOB") { Description = "The job's id, as --detach and 'jobs list' print it" };

    private string Job => parsed.GetRequiredValue(Id);

    public static Command Create(Terminal terminal)
    {
        Command Verb(string name, string description, Func<JobsCommand, Task> act, params Option[] options)
        {
            var takesId = name != "list";
            var example = $"scclust jobs {name}{(takesId ? " 3f2a9c41d07b" : "")} --deployment "
                + $"lab{(options is [] ? "" : " --out results")}";
            var command = new DocumentedCommand(name, description, example);
            if (takesId) command.Add(Id);
            command.AddRange([EngineFlags.Deployment, EngineFlags.Tls, .. options]);
            command.SetAction(async (parsed, cancellation) =>
            {
                await using var engine = await Engine.ConnectAsync(parsed, cancellation);
                var jobs = new JobsCommand(parsed, engine, terminal, cancellation);
                if (takesId && !(await jobs.EntriesAsync()).Any(entry => entry.Id == jobs.Job))
                    throw new InputException(
                        $"Deployment '{engine.Deployment}' has no job '{jobs.Job}'. See 'scclust jobs list'.");
                await act(jobs);
            });
            return command;
        }
        return new DocumentedCommand("jobs", "Follow and manage the jobs of a deployment.", "scclust jobs list --deployment lab")
        {
            Verb("list", "List all users' jobs, oldest first.", jobs => jobs.ListAsync()),
            Verb("status", "Print a job's state, then its stages.", jobs => jobs.StatusAsync()),
            Verb("cancel", "Stop a job. What it has finished is kept for the next submission.", jobs => jobs.CancelAsync()),
            Verb("download", "Wait for a job and write its result folder.", jobs => jobs.DownloadAsync(), OutputFlags.Out,
                OutputFlags.Force),
            Verb("delete", "Remove a job and the artifacts that only it used.", jobs => jobs.DeleteAsync()),
        };
    }

    private Task<JobEntry[]> EntriesAsync() => engine.CallAsync(grains => grains.Jobs().ListAsync(), cancellation);

    private async Task ListAsync()
    {
        var entries = await EntriesAsync();
        var states = await Task.WhenAll(entries.Select(entry => engine.StatusAsync(entry.Id, TimeSpan.Zero, cancellation)));
        Column Of(string name, Func<JobEntry, string> text) => Column.Text(name, [.. entries.Select(text)]);
        Summary.PrintTable(terminal,
        [
            Of("job", entry => entry.Id), Column.Text("state", Array.ConvertAll(states, status => Flag.WordOf(status.State))),
            Of("submitted", entry => entry.Submitted.ToString("u", CultureInfo.InvariantCulture)),
            Of("user", entry => entry.Owner),
            Of("command", entry => entry.Title),
        ], entries.Length);
    }

    private async Task StatusAsync()
    {
        var status = await engine.StatusAsync(Job, TimeSpan.Zero, cancellation);
        terminal.Out.WriteLine(Flag.WordOf(status.State));
        if (status.Cause != "") terminal.Out.WriteLine(Terminal.Printable(status.Cause));
        Column Of(string name, Func<StageStatus, double> number, int decimals = 0) =>
            Column.Fixed(name, status.Stages.Select(number).ToArray(), decimals);
        Summary.PrintTable(terminal,
        [
            Column.Text("stage", Array.ConvertAll(status.Stages, stage => stage.Name)), Of("done", stage => stage.Done),
            Of("of", stage => stage.Steps), Of("reused", stage => stage.Reused), Of("seconds", stage => stage.Seconds, 2),
        ], status.Stages.Length);
    }

    private async Task CancelAsync()
    {
        var status = await engine.CallAsync(async grains =>
        {
            await grains.GetGrain<IJobGrain>(Job).CancelAsync();
            return await grains.GetGrain<IJobGrain>(Job).StatusAsync(TimeSpan.Zero);
        }, cancellation);
        terminal.Out.WriteLine(Flag.WordOf(status.State));
    }

    private async Task DownloadAsync()
    {
        using var folder =
            ResultFolder.Open(parsed.GetRequiredValue(OutputFlags.Out), ResultWriter.Names, parsed.GetValue(OutputFlags.Force));
        var status = await terminal.WithProgressAsync(progress => engine.UntilEndAsync(Job, progress, cancellation));
        status.Result();
        var description = await engine.CallAsync(grains => grains.GetGrain<IJobGrain>(Job).DescriptionAsync(), cancellation);
        if (description == "")
            throw new InputException($"Job {Job} worked on a result folder. Give that command again, which finds the work done.");
        try
        {
            ResultWriter.Download(engine.Artifacts, RunRecord.Parse(description, $"The record of job {Job}"), status)
                .Publish(folder, terminal);
        }
        catch (DamagedArtifactException damage)
        {
            throw new JobFailedException($"{damage.Message} Submit the job again, which makes only that anew.");
        }
    }

    private async Task DeleteAsync()
    {
        var freed = await engine.CallAsync(grains => grains.Jobs().DeleteAsync(Job), cancellation);
        terminal.Out.WriteLine($"Deleted job {Job} and {freed:N0} artifacts.");
    }
}
