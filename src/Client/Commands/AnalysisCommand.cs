using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;

namespace ScClust.Client.Commands;

/// <summary>
/// A command that reads a matrix, runs a workflow and writes a result folder. Input, output, resources, progress, resuming and
/// faults are the same for all of them.
/// </summary>
internal sealed class AnalysisCommand(string name, string description, params string[] examples)
    : DocumentedCommand(name, description, examples)
{
    /// <param name="terminal">Where to report.</param>
    /// <param name="own">The options of this method.</param>
    /// <param name="plan">Checks those options before anything is read, and says how to make the workflow.</param>
    public Command Runs(Terminal terminal, IEnumerable<Option> own, Func<ParseResult, Func<Dataset, Workflow>> plan) =>
        Runs(terminal, InputFlags.Paths, [.. own, .. InputFlags.All], plan);

    /// <summary>The same for another kind of input.</summary>
    public Command Runs(
        Terminal terminal, Argument input, IEnumerable<Option> own, Func<ParseResult, Func<Dataset, Workflow>> plan) =>
        Complete(terminal, input, own, parsed =>
        {
            var workflow = plan(parsed);
            return (_, data) => workflow(data);
        });

    /// <summary>The same for a workflow that puts more than the matrix into the store.</summary>
    public Command Uploads(
        Terminal terminal, IEnumerable<Option> own, Func<ParseResult, Func<Artifacts, Dataset, Workflow>> plan) =>
        Complete(terminal, InputFlags.Paths, [.. own, .. InputFlags.All], plan);

    private AnalysisCommand Complete(
        Terminal terminal, Argument input, IEnumerable<Option> own, Func<ParseResult, Func<Artifacts, Dataset, Workflow>> plan)
    {
        Add(input);
        AddRange([.. OutputFlags.All, .. own, .. EngineFlags.All]);
        SetAction((parsed, cancellation) => new Analysis(parsed, terminal, plan(parsed)).RunAsync(cancellation));
        return this;
    }
}
