using System.CommandLine;
using System.CommandLine.Parsing;

namespace ScClust.Client.Commands;

/// <summary>A command whose help ends with examples. A test parses every one.</summary>
internal class DocumentedCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples { get; } = examples;

    /// <summary>The words that chose the command, such as "cluster rsec".</summary>
    public static string PathOf(ParseResult parsed)
    {
        var words = new List<string>();
        for (var result = parsed.CommandResult; result.Parent is CommandResult parent; result = parent)
            words.Insert(0, result.Command.Name);
        return string.Join(' ', words);
    }

    public void AddRange(IEnumerable<Option> options)
    {
        foreach (var option in options) Add(option);
    }
}
