using System.CommandLine;
using ScClust.Formats.Tables;

namespace ScClust.Client.Options;

/// <summary>Reads the small files that options name. What the reader assumed is said at once.</summary>
internal static class UserFiles
{
    public static string[]? Genes(ParseResult parsed, Option<string?> option) => Read(parsed, option, NamedGenes.Read)?.Genes;

    public static T? Read<T>(ParseResult parsed, Option<string?> option, Func<string, List<string>, T> read) where T : class
    {
        if (parsed.GetValue(option) is not { } path) return null;
        var notes = new List<string>();
        var content = read(path, notes);
        foreach (var note in notes) parsed.InvocationConfiguration.Error.WriteLine($"Note: {Display.Terminal.Printable(note)}");
        return content;
    }
}
