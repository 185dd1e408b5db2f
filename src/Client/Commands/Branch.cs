using System.CommandLine;
using ScClust.Client.Display;

namespace ScClust.Client.Commands;

/// <summary>
/// A command that is built only when it may be meant. Commands share their options, and each option remembers every command that
/// it was ever given to, so a branch that is not needed would slow all later ones.
/// </summary>
internal sealed record Branch(string Name, Func<Terminal, Command> Create, params Branch[] Below)
{
    /// <summary>Adds the branch that the first word names, or else all.</summary>
    public static Command Grow(Command parent, Branch[] branches, Terminal terminal, string[] words)
    {
        var named = Array.Find(branches, branch => words is [var first, ..] && first == branch.Name);
        foreach (var branch in named is null ? branches : [named])
            parent.Add(Grow(branch.Create(terminal), branch.Below, terminal, named is null ? [] : words[1..]));
        return parent;
    }
}
