using System.CommandLine;
using System.CommandLine.Parsing;
using ScClust.Client.Commands;

namespace ScClust.Client.Tests.Commands;

public class HelpTests
{
    private static readonly Command Root = Cli.Commands(new(TextWriter.Null, TextWriter.Null));

    private static IEnumerable<Command> All(Command command) => command.Subcommands.SelectMany(All).Prepend(command);

    [Fact]
    public void EveryCommand_HasExamplesThatParse() => Assert.All(All(Root), command =>
    {
        var examples = Assert.IsType<DocumentedCommand>(command, exactMatch: false).Examples;
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Null(Cli.Problem(Root.Parse([.. CommandLineParser.SplitCommandLine(example).Skip(1)]))));
    });

    [Fact]
    public void NoCommand_HasTwoOptionsOfOneName() =>
        Assert.All(All(Root), command => Assert.Distinct(command.Options.Select(option => option.Name)));

    [Fact]
    public async Task Help_ShowsOptionsAndExamples()
    {
        var help = (await Scclust.RunAsync("run", "--help")).Succeeded().Out;
        Assert.Contains("--qc <auto|none>", help);
        Assert.Contains("Examples:\n  scclust run ", help);
        Assert.Equal($"{Cli.Version}\n", (await Scclust.RunAsync("--version")).Succeeded().Out);
        (await Scclust.RunAsync("clutser")).Refused("'clutser'", "scclust --help");
    }

    [Fact]
    public async Task Demo_ClustersWhatItSimulates()
    {
        using var scratch = new ScratchFolder();
        Assert.StartsWith("8 clusters", (await Scclust.RunAsync("demo", "--out", scratch.Root)).Succeeded().Out);
        Assert.InRange(Samples.Accuracy(scratch["input"], scratch.Root), 0.99, 1);
    }
}
