using System.CommandLine;
using System.CommandLine.Parsing;

namespace ScClust.Client.Tests;

/// <summary>The commands as the parser knows them.</summary>
internal static class CommandTree
{
    private static readonly Command Root = Cli.Commands(new(TextWriter.Null, TextWriter.Null));

    /// <summary>Every command, with the words after "scclust" that choose it.</summary>
    public static IEnumerable<(string[] Words, Command Command)> All => Below([], Root);

    /// <summary>What is wrong with a line that starts with "scclust", or null.</summary>
    public static string? Problem(string line) => Cli.Problem(Root.Parse([.. CommandLineParser.SplitCommandLine(line).Skip(1)]));

    private static IEnumerable<(string[] Words, Command Command)> Below(string[] words, Command command) =>
        command.Subcommands.SelectMany(own => Below([.. words, own.Name], own)).Prepend((words, command));
}
