using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Partitions;

/// <summary>How many cells each cluster of one clustering shares with each of another, over the cells that both saw.</summary>
public sealed class Contingency
{
    // One more row and column take the absent cells, which spares the counting loop a branch.
    private readonly int[] _counts;
    private readonly int[] _rowSums, _columnSums;

    /// <summary>Counts the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Contingency(Clustering rows, Clustering columns)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Labels.Length, rows.Labels.Length);
        var (first, second, stride) = (rows.Labels, columns.Labels, columns.Clusters + 1);
        var counts = _counts = new int[checked((rows.Clusters + 1) * stride)];
        for (var cell = 0; cell < first.Length; cell++)
            counts[(ushort)(first[cell] + 1) * stride + (ushort)(second[cell] + 1)]++;

        (_rowSums, _columnSums) = (new int[rows.Clusters], new int[columns.Clusters]);
        for (var row = 0; row < rows.Clusters; row++)
        {
            var shared = this[row];
            for (var column = 0; column < shared.Length; column++)
            {
                _rowSums[row] += shared[column];
                _columnSums[column] += shared[column];
            }
        }
    }

    /// <summary>The counted cells of each cluster of the first clustering.</summary>
    public ReadOnlySpan<int> RowSums => _rowSums;

    /// <summary>The counted cells of each cluster of the second clustering.</summary>
    public ReadOnlySpan<int> ColumnSums => _columnSums;

    /// <summary>The cells that one cluster of the first clustering shares with each cluster of the second.</summary>
    public ReadOnlySpan<int> this[int row] => _counts.AsSpan((row + 1) * (_columnSums.Length + 1) + 1, _columnSums.Length);

    /// <summary>Hubert and Arabie's adjusted Rand index: 0 by chance, 1 for equal partitions, also trivial ones.</summary>
    public double AdjustedRandIndex()
    {
        double together = 0, first = Pairs(_rowSums), second = Pairs(_columnSums), all = Pairs([_rowSums.Sum()]);
        for (var row = 0; row < _rowSums.Length; row++) together += Pairs(this[row]);
        if (together == first && together == second) return 1;
        var expected = first * second / all;
        return (together - expected) / ((first + second) / 2 - expected);
    }

    /// <summary>
    /// For each cluster of the second clustering, the Jaccard index of its best match in the first (Hennig 2007); NaN if none of
    /// its cells was counted.
    /// </summary>
    public double[] BestMatches() => [.. _columnSums.Select((size, column) => size == 0 ? double.NaN : _rowSums
        .Select((other, row) => (double)this[row][column] / (size + other - this[row][column])).Max())];

    private static long Pairs(ReadOnlySpan<int> sizes)
    {
        long pairs = 0;
        foreach (long size in sizes) pairs += size * (size - 1) / 2;
        return pairs;
    }
}
