using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.DropClust;

/// <summary>
/// The nearest sampled cells of some cells, and which of those are blank: zero in every gene, and so near to none.
/// </summary>
internal sealed record Voters(NeighbourLists Nearest, bool[] Blank)
{
    public static Voters Find(Points cells, NeighbourIndex sample) => new(
        sample.Search(cells.ToUnitLength()) with { Distances = [] },
        [.. Enumerable.Range(0, cells.Count).Select(cell => !cells[cell].ContainsAnyExcept(0))]);

    /// <summary>Each cell at the mean place of its voters that carry its label; NaN if it has none.</summary>
    public Points Place(ReadOnlySpan<int> winners, int[] labels, Points map)
    {
        var places = new List<float>();
        for (var cell = 0; cell < winners.Length; cell++)
        {
            var winner = winners[cell];
            places.AddRange(
                map.Mean(Array.FindAll([.. Nearest.Of(cell)], voter => labels[voter] == winner)).Select(mean => (float)mean));
        }
        return map with { Values = [.. places] };
    }
}

/// <summary>For every cell the sample's label that won, if one did, and its share of the votes.</summary>
internal sealed record SampleVote(int[] Winners, float[] Shares)
{
    /// <param name="runs">Of consecutive cells.</param>
    /// <param name="labels">Of the voters.</param>
    /// <param name="sampled">The places of the sampled cells among all. A cluster that none of them keeps is dissolved.</param>
    /// <param name="least">The share that a winner must exceed.</param>
    public static SampleVote Count(IEnumerable<Voters> runs, int[] labels, int[] sampled, double least)
    {
        var (winners, shares, ones) = (new List<int>(), new List<float>(), Array.ConvertAll(labels, _ => 1f));
        foreach (var (nearest, blank) in runs)
        {
            foreach (var (cell, winner) in NeighbourVote.Labels(nearest, labels, least).Index())
            {
                winners.Add(blank[cell] ? Grouping.None : winner);
                shares.Add(NeighbourVote.Confidence(nearest.Of(cell), winner, labels, ones));
            }
        }
        var carried = sampled.Select(cell => winners[cell]).ToHashSet();
        int[] kept = [.. winners.Select(winner => carried.Contains(winner) ? winner : Grouping.None)];
        return new(kept, [.. shares.Select((share, cell) => kept[cell] < 0 ? float.NaN : share)]);
    }
}
