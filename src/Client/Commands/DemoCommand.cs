using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Results;

namespace ScClust.Client.Commands;

internal static class DemoCommand
{
    private const string DefaultFolder = "scclust-demo";

    private static readonly Option<string?> Out = Flag.Text(
        "--out", "DIR", $"The result folder, with the counts in its folder 'input'; by default the first free {DefaultFolder}, "
            + $"{DefaultFolder}-2, ...");

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "demo", "Simulate a small data set and run the main job on it.", "scclust demo", "scclust demo --out trial")
        {
            Out, AnalysisFlags.Seed, OutputFlags.Force, EngineFlags.Threads, EngineFlags.Deployment, EngineFlags.Tls,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            EngineFlags.Check(parsed);
            var folder = parsed.GetValue(Out) ?? FreeFolder();
            var (force, seed, threads) =
                (parsed.GetValue(OutputFlags.Force), parsed.GetValue(AnalysisFlags.Seed), parsed.GetValue(EngineFlags.Threads));
            ResultFolder.Open(folder, Jobs.ResultWriter.Names, force).Dispose(); // Refuses before anything is simulated.

            // An interrupted demo has its counts already.
            var input = Path.Combine(Path.GetFullPath(folder), "input");
            if (force || !File.Exists(Path.Combine(input, SimulatedFolder.LabelsFile))
                || !File.Exists(Path.Combine(input, "matrix.mtx.gz")))
                await SimulateCommand.WriteAsync(terminal, input, new(Seed: seed), force, threads, cancellation);
            List<string> run = ["run", input, $"--out={folder}", $"--seed={seed}", $"--threads={threads}"];
            if (force) run.Add("--force");
            foreach (var option in new[] { EngineFlags.Deployment, EngineFlags.Tls })
                if (parsed.GetValue(option) is { } value) run.Add($"{option.Name}={value}");
            return await Cli.InvokeAsync([.. run], terminal, additions: null, cancellation);
        });
        return command;
    }

    private static string FreeFolder() => Enumerable.Range(1, int.MaxValue)
        .Select(number => number == 1 ? DefaultFolder : $"{DefaultFolder}-{number}").First(name => !Path.Exists(name));
}
