using System.CommandLine;

namespace ScClust.Client.Options;

/// <summary>Where results go.</summary>
internal static class OutputFlags
{
    public static readonly Option<string> Out = new("--out") { Description = "The result folder", HelpName = "DIR", Required = true };

    public static readonly Option<bool> Force = Flag.Switch("--force", "Replace what an earlier command wrote there");

    /// <summary>The same for commands that may detach, and then write nothing.</summary>
    public static readonly Option<string?> OutUnlessDetached = Flag.Text("--out", "DIR", "The result folder; required unless --detach");

    public static Option[] All => [OutUnlessDetached, Force];
}
