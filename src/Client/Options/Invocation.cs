using System.CommandLine;
using ScClust.Grains.Steps;

namespace ScClust.Client.Options;

/// <summary>Carries a user's additions beside the command line, to wherever a silo is started.</summary>
internal sealed class Invocation(Additions? additions) : InvocationConfiguration
{
    private Additions? Additions { get; } = additions;

    public static Additions? AdditionsOf(ParseResult parsed) => (parsed.InvocationConfiguration as Invocation)?.Additions;
}
