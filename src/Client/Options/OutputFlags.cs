using System.CommandLine;
using ScClust.Formats.Export;

namespace ScClust.Client.Options;

/// <summary>Where results go.</summary>
internal static class OutputFlags
{
    public static readonly Option<string> Out =
        new("--out") { Description = "The result folder", HelpName = "DIR", Required = true };

    public static readonly Option<string> MatrixOut =
        new("--out") { Description = $"What to write: {MatrixOutput.Choices}", HelpName = "PATH", Required = true };

    public static readonly Option<bool> Force = Flag.Switch("--force", "Replace what an earlier command wrote there");

    /// <summary>The same for commands that may detach, and then write nothing.</summary>
    public static readonly Option<string?> OutUnlessDetached =
        Flag.Text("--out", "DIR", "The result folder; required unless --detach");

    public static readonly Option<bool> H5ad =
        Flag.Switch("--h5ad", "Also write result.h5ad: counts, labels, confidence, PCA and map");

    public static Option[] All => [OutUnlessDetached, Force];
}
