using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using ScClust.Client.Options;

namespace ScClust.Client.Commands;

/// <summary>The standard help, then the groups of shared options, then examples.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    private const int NamesPerLine = 6;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (status, output, command) =
            (standard.Invoke(parseResult), parseResult.InvocationConfiguration.Output, parseResult.CommandResult.Command);
        foreach (var options in command.Options.GroupBy(OptionGroup.Of))
        {
            if (options.Key is not { } group) continue;
            var atHome = DocumentedCommand.PathOf(parseResult).Split(' ')[0] == group.Home.Split(' ')[0];
            output.WriteLine(atHome ? $"{group.Title}:" : $"{group.Title} (see 'scclust {group.Home} --help'):");
            var lines = atHome
                ? Explained([.. options])
                : options.Chunk(NamesPerLine).Select(line => string.Join(", ", line.Select(own => own.Name)));
            foreach (var line in lines) output.WriteLine($"  {line}");
            output.WriteLine();
        }
        if (command is DocumentedCommand { Examples: [_, ..] examples })
            output.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}");
        return status;
    }

    private static IEnumerable<string> Explained(Option[] options)
    {
        var usages =
            Array.ConvertAll(options, option => option.HelpName is null ? option.Name : $"{option.Name} <{option.HelpName}>");
        var width = usages.Max(usage => usage.Length) + 2;
        return options.Zip(usages, (option, usage) => usage.PadRight(width) + option.Description
            + (Flag.DefaultOf(option) is { } standard ? $" [default: {standard}]" : ""));
    }
}
