using System.CommandLine;
using ScClust.Client.Commands.Methods;
using ScClust.Client.Display;

namespace ScClust.Client.Commands;

internal static class ClusterCommand
{
    public static Command Create(Terminal terminal) => new DocumentedCommand(
        "cluster", "Cluster by a published method.", "scclust cluster consensus --help")
    {
        GraphCommand.Create(terminal),
        ConsensusCommand.Create(terminal),
        SingleCommand.Create(terminal),
        ManyCommand.Create(terminal),
        RsecCommand.Create(terminal),
        ClawsCommand.Create(terminal),
        LeadersCommand.Create(terminal),
        DropClustCommand.Create(terminal),
        EnsembleCommands.Safe(terminal),
        EnsembleCommands.Same(terminal),
        ConclusCommand.Create(terminal),
    };
}
