using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using ScClust.Silo;

namespace ScClust.Client.Options;

/// <summary>Where and with what a job runs. None of these changes its result.</summary>
internal static partial class EngineFlags
{
    private const long LeastMemory = 256L << 20;

    public static readonly Option<int> Threads = Flag.Whole("--threads", "Compute threads", Environment.ProcessorCount, 1, 1024);

    public static readonly Option<long?> Memory = Flag.Parsed(
        "--memory", "SIZE", "The most memory for data, such as 4G; by default what the machine has", "a size from 256M, such as 4G", ParseSize);

    public static readonly Option<string?> Store = Flag.Text("--store", "PATH", "The folder for intermediate results; by default DIR/store");

    public static Option[] All => [Threads, Memory, Store];

    public static SiloResources Resources(ParseResult parsed) => SiloResources.For(parsed.GetValue(Threads), parsed.GetValue(Memory));

    private static (bool, long?) ParseSize(string text)
    {
        if (Size().Match(text) is not { Success: true, Groups: var parts }) return (false, null);
        var power = "MGT".IndexOf(parts[2].Value, StringComparison.OrdinalIgnoreCase) + 2;
        var bytes = double.Parse(parts[1].Value, CultureInfo.InvariantCulture) * (1L << (10 * power));
        return (bytes is >= LeastMemory and < 1L << 50, (long)bytes);
    }

    [GeneratedRegex(@"\A([0-9]+(?:\.[0-9]+)?) ?([MGT])(?:i?B|i)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
