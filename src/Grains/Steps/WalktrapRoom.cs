using ScClust.Formats;
using ScClust.Numerics.Graphs;

namespace ScClust.Grains.Steps;

internal static class WalktrapRoom
{
    /// <summary>Refuses a graph that is too large. The subject begins the message, and the remedy ends it.</summary>
    public static void Require(int cells, string subject, string remedy)
    {
        if (cells > Walktrap.MostNodes)
            throw new InputException($"{subject} has {cells:N0} cells, and Walktrap takes {Walktrap.MostNodes:N0}. {remedy}");
        if (Walktrap.Bytes(cells) > WorkingMemory.Budget)
            throw new InputException(
                $"{subject} needs {Walktrap.Bytes(cells) >> 20:N0} MB in Walktrap, which has {WorkingMemory.Budget >> 20:N0}. "
                + remedy);
    }
}
