using ScClust.Client.Commands;

namespace ScClust.Client.Tests.Commands;

public class HelpTests
{
    [Fact]
    public void EveryCommand_HasExamplesThatParse() => Assert.All(CommandTree.All, own =>
    {
        var examples = Assert.IsType<DocumentedCommand>(own.Command, exactMatch: false).Examples;
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Null(CommandTree.Problem(example)));
    });

    [Fact]
    public void NoCommand_HasTwoOptionsOfOneName() =>
        Assert.All(CommandTree.All, own => Assert.Distinct(own.Command.Options.Select(option => option.Name)));

    [Fact]
    public async Task EveryCommand_NamesEveryOptionInItsHelp()
    {
        foreach (var (words, command) in CommandTree.All)
        {
            var help = (await Scclust.RunAsync([.. words, "--help"])).Succeeded().Out;
            Assert.All(command.Options, option => Assert.Contains(option.Name, help));
            Assert.DoesNotContain("System.", help);
            Assert.DoesNotMatch(@"\[default:\s+[A-Z][a-z]", help);
        }
    }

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
