using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>The resolutions that take part in a consensus, coarsest first, with all their replicates.</summary>
internal sealed class Ensemble
{
    // What an unstable resolution counts for when a demanded number of clusters cannot be had without it.
    private const double TokenWeight = 0.01;

    private readonly Agreement? _finest;

    /// <param name="agreements">One for each rung of the ladder.</param>
    /// <param name="replicates">Gives the replicates of a rung; it is asked only for those that take part.</param>
    /// <param name="fewestClusters">Rungs are added until one has so many clusters.</param>
    public Ensemble(IReadOnlyList<Agreement> agreements, Func<int, Clustering[]> replicates, int fewestClusters)
    {
        var rungs = Arrays.Sequence(agreements.Count);
        var finest = Array.FindLastIndex(rungs, rung => agreements[rung].Weight > 0);
        var forced = fewestClusters > 1;
        if (forced) finest = Array.FindIndex(rungs, Math.Max(finest, 0), rung => agreements[rung].Clusters >= fewestClusters);

        Rungs = [.. rungs[..(finest + 1)].Where(rung => forced || agreements[rung].Weight > 0).Select(rung => Array.ConvertAll(
            replicates(rung), replicate => new Vote(replicate, Math.Max(agreements[rung].Weight, forced ? TokenWeight : 0))))];
        Votes = Arrays.Concat(Rungs);
        _finest = finest < 0 ? null : agreements[finest];
    }

    public Vote[][] Rungs { get; }

    public Vote[] Votes { get; }

    /// <summary>The most central replicate of the finest resolution.</summary>
    public Clustering Start => Rungs[^1][_finest!.Central].Clustering;
}
