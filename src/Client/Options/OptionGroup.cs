using System.CommandLine;

namespace ScClust.Client.Options;

/// <summary>Options that many commands share. One command's help explains them, and the others' only names them.</summary>
internal sealed class OptionGroup
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<Option, OptionGroup> Owners = [];

    /// <param name="title">For the help.</param>
    /// <param name="home">The command that explains them, as it is typed.</param>
    /// <param name="options">An option belongs to the first group that lists it.</param>
    public OptionGroup(string title, string home, params Option[] options)
    {
        (Title, Home, Options) = (title, home, options);
        foreach (var option in options) option.Hidden = Owners.GetOrAdd(option, this) is not null;
    }

    public string Title { get; }

    public string Home { get; }

    public Option[] Options { get; }

    public static OptionGroup? Of(Option option) => Owners.GetValueOrDefault(option);
}
