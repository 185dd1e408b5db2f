using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>
/// Pieces of Monti's consensus matrix: of the clusterings that saw two cells, the share that put them together; 0 if none did.
/// </summary>
internal static class ConsensusMatrix
{
    /// <summary>The consensus of each cell of <paramref name="rows"/> with each cell of <paramref name="columns"/>.</summary>
    public static Observations Tile(IReadOnlyList<Clustering> clusterings, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        LabelPatterns down = LabelPatterns.Of(clusterings, rows), across = LabelPatterns.Of(clusterings, columns);
        var (distinct, tile) = (Between(down, across), Observations.Zeros(rows.Length, columns.Length));
        for (var row = 0; row < rows.Length; row++)
        {
            var rates = distinct[down.PatternOf[row]];
            var target = tile.Row(row);
            for (var column = 0; column < target.Length; column++) target[column] = rates[across.PatternOf[column]];
        }
        return tile;
    }

    /// <summary>The consensus of each pattern of one set with each of another, from the same clusterings.</summary>
    public static Observations Between(LabelPatterns rows, LabelPatterns columns)
    {
        var rates = Observations.Zeros(rows.Count, columns.Count);
        foreach (var tile in PatternTile.Cover(columns))
            for (var row = 0; row < rows.Count; row++) tile.Rates(rows[row]).CopyTo(rates.Row(row)[tile.First..]);
        return rates;
    }

    /// <summary>1 - consensus between the patterns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DistanceMatrix Distances(LabelPatterns patterns)
    {
        var distances = DistanceMatrix.Allocate(patterns.Count);
        foreach (var tile in PatternTile.Cover(patterns))
        {
            for (var row = 0; row < tile.First + tile.Count - 1; row++)
            {
                var from = Math.Max(0, row + 1 - tile.First);
                var rates = tile.Rates(patterns[row], from)[from..];
                var target = distances.After(row).Slice(tile.First + from - row - 1, rates.Length);
                for (var i = 0; i < target.Length; i++) target[i] = 1 - rates[i];
            }
        }
        return distances;
    }
}
