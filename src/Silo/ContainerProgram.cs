using ScClust.Grains;
using ScClust.Silo.Cluster;

namespace ScClust.Silo;

/// <summary>The container's entry point: <c>scclust silo</c> without the rest of the client.</summary>
internal static class ContainerProgram
{
    private static async Task<int> Main(string[] arguments)
    {
        try
        {
            await ClusterSilo.RunAsync(SiloFlag.Parse(arguments), CancellationToken.None);
            return 0;
        }
        catch (Exception error)
        {
            await Console.Error.WriteLineAsync($"scclust: {(Faults.IsRefusal(error) ? error.Message : Faults.Describe(error))}");
            return Faults.IsRefusal(error) ? 2 : 1;
        }
    }
}
