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

    private static readonly (string Name, Func<Terminal, Command> Create)[] Analyses =
    [
        ("run", RunCommand.Create),
        ("cluster", ClusterCommand.Create),
        ("combine", CombineCommand.Create),
        ("qc", QcCommand.Create),
        ("normalize", NormalizeCommand.Create),
        ("pca", PcaCommand.Create),
        ("markers", MarkersCommand.Create),
        ("score-genes", ScoreGenesCommand.Create),
        ("aggregate", AggregateCommand.Create),
        ("downsample", DownsampleCommand.Create),
        ("stats", StatsCommand.Create),
        ("project", ProjectCommand.Create),
    ];

    private static readonly (string Name, Func<Terminal, Command> Create)[] Known =
    [
        .. Analyses,
        ("enrich", EnrichCommand.Create),
        ("report", ReportCommand.Create),
        ("plot", PlotCommand.Create),
        ("demo", DemoCommand.Create),
        ("simulate", SimulateCommand.Create),
        ("inspect", InspectCommand.Create),
        ("convert", ConvertCommand.Create),
        ("edit", EditCommand.Create),
        ("subcluster", SubclusterCommand.Create),
        ("silo", _ => SiloCommand.Create()),
        ("jobs", JobsCommand.Create),
    ];

    /// <summary>Whether the embedded silo is likely to be needed, told before parsing. A wrong guess costs only time.</summary>
    public static bool ExpectsSilo(string[] arguments) =>
        arguments is [var first, ..] && Array.Exists(Analyses, analysis => analysis.Name == first)
        && arguments.Any(word => word.Split('=')[0] is "--out")
        && !arguments.Any(word => word.Split('=')[0] is "--help" or "-h" or "-?" or "--deployment" or "--dry-run");

    /// <summary>
    /// The whole tree, or only the branch that <paramref name="first"/> names. Commands share their options, and each option
    /// remembers every command that it was ever given to, so a branch that is not needed would slow all later ones.
    /// </summary>
    public static Command Commands(Terminal terminal, string? first = null)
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
        foreach (var (_, create) in Array.FindAll(Known, own => own.Name == first) is [_] named ? named : Known)
            root.Add(create(terminal));
        return root;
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
        var parsed = Commands(terminal, arguments[0]).Parse(arguments, new() { ResponseFileTokenReplacer = null });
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
