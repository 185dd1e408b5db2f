using System.Globalization;
using System.Text.Json.Nodes;

namespace ScClust.Client.Tests.Steps;

/// <summary>Runs single steps on the reference counts.</summary>
public abstract class StepTests : IDisposable
{
    private int _runs;

    private protected ScratchFolder Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Library factors that are centred over all cells, as the references' are also where there are batches.</summary>
    protected static string LibraryFactors { get; } =
        FormattableString.Invariant($"--scale-factor {Reference.Load("counts-small").At("values").Doubles().Sum() / 200}");

    protected static JsonNode Expected(string file) => Reference.Load(file).At("outputs");

    /// <summary>The values of one cell in a matrix written with --format tsv.</summary>
    protected static double[] Cell(string result, int cell) =>
        [.. File.ReadLines(Path.Combine(result, "matrix.tsv")).ElementAt(cell + 1).Split('\t').Skip(1)
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    protected string Lines(string name, IEnumerable<string> lines)
    {
        File.WriteAllLines(Scratch[name], lines);
        return Scratch[name];
    }

    /// <summary>The result folder of a command, given with its options as one line, and any further words.</summary>
    protected async Task<string> ResultAsync(string command, params string[] more)
    {
        (await ReplyAsync(command, more)).Succeeded();
        return Scratch[$"out{_runs}"];
    }

    private protected Task<Reply> ReplyAsync(string command, params string[] more) => Scclust.RunAsync(
    [
        .. command.Split(' '), .. more,
        .. more.Any(Directory.Exists) || command.Contains("--cells-in") ? [] : new[] { SmallCounts.Folder },
        .. more.Contains("--metadata") ? [] : new[] { "--metadata", SmallCounts.Metadata }, "--out", Scratch[$"out{++_runs}"],
    ]);
}
