using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Sampling;

/// <summary>dropClust's way from a sample's labels to all cells.</summary>
internal static class NeighbourVote
{
    /// <summary>dropClust's k_nn of 10, and the cell itself.</summary>
    public const int Voters = 11;

    /// <summary>
    /// For each query the commonest label of its neighbours, the smallest on ties, if its share is strictly above
    /// <paramref name="least"/>; otherwise none. Neighbours without a label vote for none, which loses ties.
    /// </summary>
    public static int[] Labels(NeighbourLists neighbours, int[] labels, double least = 0)
    {
        int[] winners = new int[neighbours.Count], votes = new int[neighbours.Width];
        for (var query = 0; query < winners.Length; query++)
        {
            for (var i = 0; i < votes.Length; i++) votes[i] = Math.Max(Grouping.None, labels[neighbours.Of(query)[i]]);
            var (winner, most) = (Grouping.None, 0);
            foreach (var label in votes)
                if (votes.AsSpan().Count(label) is var count && (count > most || (count == most && (uint)label < (uint)winner)))
                    (winner, most) = (label, count);
            winners[query] = (double)most / votes.Length > least ? winner : Grouping.None;
        }
        return winners;
    }

    /// <summary>The mean confidence of a query's neighbours, counting 0 for those with another label than the winner.</summary>
    public static float Confidence(ReadOnlySpan<int> neighbours, int winner, int[] labels, float[] confidence)
    {
        float sum = 0;
        foreach (var neighbour in neighbours) sum += labels[neighbour] == winner ? confidence[neighbour] : 0;
        return winner < 0 ? float.NaN : sum / neighbours.Length;
    }
}
