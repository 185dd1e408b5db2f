using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>Settings of graph consensus.</summary>
public sealed record GraphConsensusOptions
{
    /// <summary>Fewer points make no neighbour graph worth the name.</summary>
    public const int FewestCells = 20;

    /// <summary>Beyond this the components and the neighbour lists of all cells no longer fit in one array each.</summary>
    public const int MostCells = 40_000_000;

    /// <summary>The most clusters that can be demanded.</summary>
    public const int MostClusters = 200;

    /// <summary>The number of subsamples, from 5 to 1,000.</summary>
    public int Replicates { get; init; } = 20;

    /// <summary>Decides the subsamples and every other random choice.</summary>
    public long Seed { get; init; }

    /// <summary>The fewest clusters to return, whether or not they hold up.</summary>
    public int MinClusters { get; init; } = 1;

    /// <summary>The most clusters to return.</summary>
    public int MaxClusters { get; init; } = int.MaxValue;

    /// <summary>Whether neighbours are found by direction from the origin, which suits principal components of counts.</summary>
    public bool ByDirection { get; init; } = true;

    /// <summary>What is wrong with the options for so many cells, in words for the user, or null.</summary>
    internal string? Problem(int cells)
    {
        var most = Math.Min(MostClusters, cells / 2);
        return cells < FewestCells
            ? $"There are {cells} cells to cluster, and at least {FewestCells} are needed. Give more cells."
            : cells > MostCells ? $"There are {cells:N0} cells, and one neighbour graph holds {MostCells:N0}. Use cluster claws."
            : Replicates is < 5 or > 1000 ? $"{Replicates} replicates cannot be used. Ask for 5 to 1000."
            : MinClusters < 1 || MinClusters > MaxClusters || MinClusters > most
                ? $"{cells} cells cannot be put into {MinClusters} clusters. Ask for 1 to {most}."
            : null;
    }
}

/// <summary>Consensus clusters and how far they can be trusted.</summary>
/// <param name="Clusters">The clusters, by falling size.</param>
/// <param name="Coarse">A partition of the clusters into families, by falling number of cells.</param>
/// <param name="Confidence">For each cell, from 0 to 1; about 0.5 halfway between two clusters.</param>
/// <param name="RunnerUp">Each cell's next best cluster; -1 if there is only one.</param>
/// <param name="Stability">For each cluster, how well subsamples find it again, from 0 to 1; NaN if there is only one.</param>
/// <param name="CoClustering">For each two clusters, how often their cells were put together.</param>
/// <param name="Supported">The number of clusters that hold up. There are more or fewer only if the options demand it.</param>
/// <param name="Cells">How often cells were put together, binned; null if there is only one cluster.</param>
public sealed record GraphConsensusResult(
    Partition Clusters, Partition Coarse, float[] Confidence, int[] RunnerUp, double[] Stability, double[][] CoClustering,
    int Supported, BinnedCoClustering? Cells = null);
