using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>
/// A label matrix by rows, in which cells with the same label in every clustering share one row, their pattern.
/// </summary>
/// <param name="Clusters">The number of clusters of each clustering.</param>
/// <param name="Labels">The labels, pattern after pattern, in order of first appearance.</param>
/// <param name="Multiplicities">The number of cells with each pattern.</param>
/// <param name="PatternOf">The pattern of each cell.</param>
internal sealed record LabelPatterns(int[] Clusters, ushort[] Labels, int[] Multiplicities, int[] PatternOf)
{
    /// <summary>Up to here, shares of the clusterings compare with hundredths exactly in single precision.</summary>
    public const int MaxClusterings = ushort.MaxValue;

    public int Count => Multiplicities.Length;

    public ReadOnlySpan<ushort> this[int pattern] => Labels.AsSpan(pattern * Clusters.Length, Clusters.Length);

    public static LabelPatterns Of(IReadOnlyList<Clustering> clusterings) =>
        Of(clusterings, Arrays.Sequence(CellsOf(clusterings)));

    /// <summary>The patterns of the given cells, which are numbered in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LabelPatterns Of(IReadOnlyList<Clustering> clusterings, ReadOnlySpan<int> cells)
    {
        CellsOf(clusterings);
        if (clusterings.Count > MaxClusterings || (long)clusterings.Count * cells.Length > Array.MaxLength)
            throw new UnsuitableDataException(
                $"{clusterings.Count:N0} clusterings of {cells.Length:N0} cells are too many to compare. "
                + $"Use at most {Math.Min(MaxClusterings, Array.MaxLength / Math.Max(1, cells.Length)):N0}.");

        ushort[][] columns = [.. clusterings.Select(clustering => clustering.Labels)];
        var labels = LargeArrays.Uninitialised<ushort>(columns.Length * cells.Length);
        var known = new HashSet<int>(new SameRow(labels, columns.Length));
        int[] multiplicities = new int[cells.Length], patternOf = new int[cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            var pattern = known.Count;
            for (var column = 0; column < columns.Length; column++)
                labels[pattern * columns.Length + column] = columns[column][cells[i]];
            if (!known.Add(pattern)) known.TryGetValue(pattern, out pattern);
            multiplicities[patternOf[i] = pattern]++;
        }
        Array.Resize(ref labels, known.Count * columns.Length);
        return new([.. clusterings.Select(clustering => clustering.Clusters)], labels, multiplicities[..known.Count], patternOf);
    }

    /// <summary>The number of cells, on which the clusterings must agree.</summary>
    public static int CellsOf(IReadOnlyList<Clustering> clusterings)
    {
        ArgumentOutOfRangeException.ThrowIfZero(clusterings.Count);
        var cells = clusterings[0].Labels.Length;
        return clusterings.All(clustering => clustering.Labels.Length == cells)
            ? cells
            : throw new ArgumentException(
                "All clusterings must have a label, or Absent, for the same cells.", nameof(clusterings));
    }

    /// <summary>The number of clusterings that gave a pattern a label.</summary>
    public int Present(int pattern) => Clusters.Length - this[pattern].Count(Clustering.Absent);

    /// <summary>Some of the patterns, each standing for one cell.</summary>
    public LabelPatterns Subset(int[] patterns)
    {
        var labels = new ushort[patterns.Length * Clusters.Length];
        for (var i = 0; i < patterns.Length; i++) this[patterns[i]].CopyTo(labels.AsSpan(i * Clusters.Length));
        return new(Clusters, labels, Array.ConvertAll(patterns, _ => 1), Arrays.Sequence(patterns.Length));
    }

    public double[] Weights() => Array.ConvertAll(Multiplicities, cells => (double)cells);

    private sealed class SameRow(ushort[] labels, int width) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => labels.AsSpan(x * width, width).SequenceEqual(labels.AsSpan(y * width, width));

        public int GetHashCode(int row)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(labels.AsSpan(row * width, width)));
            return hash.ToHashCode();
        }
    }
}
