using ScClust.Client.Commands.Methods;

namespace ScClust.Client.Commands;

internal static class ClusterCommand
{
    public static Branch Branch { get; } = new(
        "cluster", _ => new DocumentedCommand("cluster", "Cluster by a published method.", "scclust cluster consensus --help"),
        new("graph", GraphCommand.Create),
        new("consensus", ConsensusCommand.Create),
        new("single", SingleCommand.Create),
        new("many", ManyCommand.Create),
        new("rsec", RsecCommand.Create),
        new("claws", ClawsCommand.Create),
        new("leaders", LeadersCommand.Create),
        new("dropclust", DropClustCommand.Create),
        new("safe", EnsembleCommands.Safe),
        new("same", EnsembleCommands.Same),
        new("conclus", ConclusCommand.Create));
}
