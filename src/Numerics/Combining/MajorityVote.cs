using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>Each cell takes its commonest label, once every clustering has been renamed to agree with a reference.</summary>
internal static class MajorityVote
{
    /// <summary>Matching clusters takes cubic time.</summary>
    public const int MaxClusters = 2000;

    /// <summary>
    /// The reference is the first clustering with the most clusters. A missing label abstains, and the confidence is the winner's
    /// share of the cell's labels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ConsensusLabels Combine(IReadOnlyList<Clustering> clusterings)
    {
        var patterns = LabelPatterns.Of(clusterings);
        var (names, count) = Rename(clusterings);
        var (labels, confidence, tally) = (new int[patterns.Count], new float[patterns.Count], new int[count]);
        for (var pattern = 0; pattern < labels.Length; pattern++)
        {
            var row = patterns[pattern];
            var (winner, most) = (-1, 0);
            for (var column = 0; column < row.Length; column++)
            {
                if (row[column] == Clustering.Absent) continue;
                var name = names[column][row[column]];
                if (++tally[name] > most || (tally[name] == most && name < winner)) (winner, most) = (name, tally[name]);
            }
            for (var column = 0; column < row.Length; column++)
                if (row[column] != Clustering.Absent) tally[names[column][row[column]]] = 0;
            (labels[pattern], confidence[pattern]) = (winner, (float)most / patterns.Present(pattern));
        }
        return ConsensusLabels.Expand(patterns, labels, confidence);
    }

    /// <summary>A cluster that shares no cell with its match gets a name of its own, as the match would be arbitrary.</summary>
    private static (int[][] Names, int Count) Rename(IReadOnlyList<Clustering> clusterings)
    {
        var reference = clusterings.MaxBy(clustering => clustering.Clusters)!;
        var count = reference.Clusters;
        if (count > MaxClusters)
            throw new UnsuitableDataException(
                $"A clustering has {count:N0} clusters, and a majority vote can match at most {MaxClusters:N0}. "
                + "Leave it out, or use CSPA.");
        int[][] names = [.. clusterings.Select(clustering =>
        {
            var table = new Contingency(clustering, reference);
            var matches = Assignment.Best(clustering.Clusters, reference.Clusters, row => table[row]);
            return matches.Select((match, row) => table[row][match] > 0 ? match : count++).ToArray();
        })];
        return (names, count);
    }
}
