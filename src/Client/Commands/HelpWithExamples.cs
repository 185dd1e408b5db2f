using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;
using ScClust.Client.Options;

namespace ScClust.Client.Commands;

/// <summary>The standard help, then the groups of shared options, then examples.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    private const int NamesPerLine = 6;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (output, command) = (parseResult.InvocationConfiguration.Output, parseResult.CommandResult.Command);
        using var written = new StringWriter { NewLine = output.NewLine };
        parseResult.InvocationConfiguration.Output = written;
        var status = standard.Invoke(parseResult);
        parseResult.InvocationConfiguration.Output = output;
        output.Write(WithDefaultsAsTyped(written.ToString(), command));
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

    // The library shows a default as .NET spells it: WardD2, or True|False for a list.
    private static string WithDefaultsAsTyped(string help, Command command)
    {
        foreach (var standard in command.Options.Where(own => own.HasDefaultValue).Select(own => own.GetDefaultValue()))
        {
            var spelt = standard is Array list ? string.Join('|', list.Cast<object?>()) : $"{standard}";
            help = Regex.Replace(help, $@"(?<=\[default:\s+){Regex.Escape(spelt)}(?=\])", Flag.AsTyped(standard));
        }
        return help;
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
