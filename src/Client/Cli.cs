using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Reflection;
using ScClust.Client.Commands;
using ScClust.Client.Commands.Steps;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains;
using ScClust.Grains.Steps;

namespace ScClust.Client;

/// <summary>The command tree, and the one place where faults become a message and an exit status.</summary>
internal static class Cli
{
    public const int Done = 0, Failed = 1, Refused = 2, Interrupted = 130;

    public static string Version { get; } =
        typeof(Cli).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    private static readonly Branch[] Analyses =
    [
        new("run", RunCommand.Create),
        ClusterCommand.Branch,
        new("combine", CombineCommand.Create),
        new("qc", QcCommand.Create),
        new("normalize", NormalizeCommand.Create),
        new("pca", PcaCommand.Create),
        new("markers", MarkersCommand.Create),
        new("score-genes", ScoreGenesCommand.Create),
        new("aggregate", AggregateCommand.Create),
        new("downsample", DownsampleCommand.Create),
        new("stats", StatsCommand.Create),
        new("project", ProjectCommand.Create),
    ];

    private static readonly Branch[] Known =
    [
        .. Analyses,
        new("enrich", EnrichCommand.Create),
        new("report", ReportCommand.Create),
        new("plot", PlotCommand.Create),
        new("demo", DemoCommand.Create),
        new("simulate", SimulateCommand.Create),
        new("inspect", InspectCommand.Create),
        new("convert", ConvertCommand.Create),
        new("edit", EditCommand.Create),
        new("subcluster", SubclusterCommand.Create),
        new("silo", _ => SiloCommand.Create()),
        new("jobs", JobsCommand.Create),
    ];

    /// <summary>Whether the embedded silo is likely to be needed, told before parsing. A wrong guess costs only time.</summary>
    public static bool ExpectsSilo(string[] arguments) =>
        arguments is [var first, ..] && Array.Exists(Analyses, analysis => analysis.Name == first)
        && arguments.Any(word => word.Split('=')[0] is "--out")
        && !arguments.Any(word => word.Split('=')[0] is "--help" or "-h" or "-?" or "--deployment" or "--dry-run");

    /// <summary>The whole tree, or only the branch that a command line names.</summary>
    public static Command Commands(Terminal terminal, params string[] arguments)
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        var root = new DocumentedCommand(
            "scclust", "Consensus clustering for single-cell RNA-seq: which clusters hold up, and how sure each cell is.",
            "scclust demo", "scclust run filtered_feature_bc_matrix --out results", "scclust run --help")
        {
            help,
            new VersionOption { Action = new PrintVersion() },
        };
        return Branch.Grow(root, Known, terminal, arguments);
    }

    public static Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken interruption) =>
        RunAsync(arguments, terminal, additions: null, interruption);

    public static async Task<int> RunAsync(
        string[] arguments, Terminal terminal, Additions? additions, CancellationToken interruption)
    {
        try
        {
            return await InvokeAsync(arguments is [] ? ["--help"] : arguments, terminal, additions, interruption);
        }
        catch (Exception) when (interruption.IsCancellationRequested)
        {
            terminal.Note("Interrupted. The same command goes on from what was finished; a job on a deployment keeps running.");
            return Interrupted;
        }
        catch (Exception error)
        {
            terminal.Note(
                $"scclust: {(Faults.IsRefusal(error) || error is JobFailedException ? error.Message : Faults.Describe(error))}");
            if (Environment.GetEnvironmentVariable("SCCLUST_TRACE") == "1") terminal.Error.WriteLine(error);
            return Faults.IsRefusal(error) ? Refused : Failed;
        }
    }

    /// <summary>Runs a command line and lets its faults through.</summary>
    public static Task<int> InvokeAsync(
        string[] arguments, Terminal terminal, Additions? additions, CancellationToken interruption)
    {
        // Without response files, a name that starts with @ stays a name.
        var parsed = Commands(terminal, arguments).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (Problem(parsed) is { } problem)
            throw new InputException($"{problem} See '{$"scclust {DocumentedCommand.PathOf(parsed)}".Trim()} --help'.");
        return parsed.InvokeAsync(
            new Invocation(additions)
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
                Output = terminal.Out,
                Error = terminal.Error,
            },
            interruption);
    }

    /// <summary>The first thing that is wrong with a command line, or null.</summary>
    public static string? Problem(ParseResult parsed) =>
        parsed.Action is HelpWithExamples or PrintVersion ? null
        : UnknownOption(parsed) is { } unknown ? $"There is no option {unknown}."
        : parsed.UnmatchedTokens is [var word, ..] ? $"'{word}' was not expected here."
        : parsed.Errors is [var first, ..] ? first.Message
        : null;

    // The parser would take a misspelt option for one more input.
    private static string? UnknownOption(ParseResult parsed) => parsed.Tokens
        .TakeWhile(token => token.Type != TokenType.DoubleDash)
        .FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
        ?.Value;

    private sealed class PrintVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(Version);
            return Done;
        }
    }
}
