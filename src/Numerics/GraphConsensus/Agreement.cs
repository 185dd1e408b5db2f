using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>How well the replicates of one resolution agree.</summary>
/// <param name="Stability">The mean adjusted Rand index of two replicates, on the cells that both drew.</param>
/// <param name="Central">The replicate that agrees best with the others.</param>
/// <param name="Clusters">The number of clusters in that one.</param>
internal sealed record Agreement(double Stability, int Central, int Clusters)
{
    // Splits of a single population usually agree at about 0.25.
    public const double Floor = 0.6;

    /// <summary>How much this resolution counts in the consensus.</summary>
    public double Weight => Math.Max(0, Stability - Floor);

    /// <summary>A replicate with one cluster agrees with nothing: it is no evidence of structure.</summary>
    public static Agreement Of(IReadOnlyList<Clustering> replicates)
    {
        var sums = new double[replicates.Count];
        for (var a = 0; a < sums.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (replicates[a].Clusters == 1 || replicates[b].Clusters == 1) continue;
                var index = new Contingency(replicates[a], replicates[b]).AdjustedRandIndex();
                (sums[a], sums[b]) = (sums[a] + index, sums[b] + index);
            }
        }
        var central = Array.IndexOf(sums, sums.Max());
        return new(sums.Sum() / sums.Length / (sums.Length - 1), central, replicates[central].Clusters);
    }
}
