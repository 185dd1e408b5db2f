using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace ScClust.Client.Tests.Promises;

public partial class DocsTests
{
    private static readonly string[] Pages = [.. Repository.Files("*.md")];

    [Fact]
    public void EveryCommandInABlock_Parses()
    {
        var commands = Pages.SelectMany(Commands).ToArray();
        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Null(CommandTree.Problem(command)));
    }

    [Fact]
    public void NoCommandInABlock_RunsIntoAnEarlierOnesResult() => Assert.Empty(
        from page in Pages
        from block in Block().Matches(File.ReadAllText(page))
        from writers in CommandsIn(block)
            .GroupBy(command => command.Split(' ').SkipWhile(word => word != "--out").ElementAtOrDefault(1))
        from later in writers.Skip(1)
        where writers.Key is not null && !later.Contains("--force")
        select later);

    [Fact]
    public void EveryLink_LeadsToAFileAndAHeading() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(File.ReadAllText(page))
        let target = link.Groups["file"].Value is [_, ..] file ? Path.Combine(Path.GetDirectoryName(page)!, file) : page
        where !Path.Exists(target) || (link.Groups["heading"].Success && !Anchors(target).Contains(link.Groups["heading"].Value))
        select $"{Path.GetFileName(page)}: {link.Value}");

    [Fact]
    public void EveryPage_IsInTheReadme()
    {
        var readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        var pages = Pages.Select(page => Path.GetRelativePath(Repository.Root, page).Replace('\\', '/'));
        Assert.All(pages.Where(page => page.StartsWith("docs/", StringComparison.Ordinal)),
            page => Assert.Contains($"({page})", readme));
    }

    [Fact]
    public async Task TheTutorial_Runs()
    {
        using var scratch = new ScratchFolder();
        foreach (var command in Commands(Path.Combine(Repository.Root, "docs", "tutorial.md")))
        {
            // Every path in it starts with the one folder.
            var words = CommandLineParser.SplitCommandLine(command).Skip(1)
                .Select(word => word.StartsWith("study/", StringComparison.Ordinal) ? scratch[word] : word);
            (await Scclust.RunAsync([.. words])).Succeeded();
        }
        Assert.Contains("Type A", Samples.Column(scratch["study/result"], "clusters.tsv", "name"));
    }

    private static IEnumerable<string> Commands(string page) => Block().Matches(File.ReadAllText(page)).SelectMany(CommandsIn);

    private static IEnumerable<string> CommandsIn(Match block) => block.Value.Replace("\\\n", " ").Split('\n')
        .Where(line => line.StartsWith("scclust ", StringComparison.Ordinal))
        .Select(line => line.Split([" # ", " && "], StringSplitOptions.None)[0]);

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"^```.*?^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
