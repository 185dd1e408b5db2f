using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>Monti's item and cluster consensus, exactly, in memory that is linear in the cells. The time is quadratic.</summary>
internal static class ItemConsensus
{
    /// <summary>
    /// For each of the given cells, its mean consensus with the other members of each class; NaN where there are none.
    /// A cell's row does not depend on the cells that it is asked with.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations Of(IReadOnlyList<Clustering> clusterings, Clustering classes, ReadOnlySpan<int> cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(classes.Labels.Length, LabelPatterns.CellsOf(clusterings));
        var (rows, means) = (LabelPatterns.Of(clusterings, cells), Observations.Zeros(cells.Length, classes.Clusters));
        var members = new Grouping(classes.Clusters, PartialLabels.Of(classes)).Members();
        for (var group = 0; group < classes.Clusters; group++)
        {
            var columns = LabelPatterns.Of(clusterings, members[group]);
            double[] weights = columns.Weights(), sums = new double[rows.Count];
            foreach (var tile in PatternTile.Cover(columns))
                for (var row = 0; row < sums.Length; row++)
                    sums[row] += DoubleVectors.Dot(tile.Rates(rows[row]), weights.AsSpan(tile.First, tile.Count));

            for (var i = 0; i < cells.Length; i++)
            {
                var (row, self) = (rows.PatternOf[i], classes.Labels[cells[i]] == group ? 1 : 0);
                means.Row(i)[group] = (sums[row] - Math.Min(self, rows.Present(row))) / (members[group].Length - self);
            }
        }
        return means;
    }

    /// <summary>The mean consensus of the pairs inside each class, from the rows of all cells; NaN for a lone member.</summary>
    public static double[] OfClasses(Observations items, Clustering classes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(items.Count, classes.Labels.Length);
        var (sums, sizes) = (new double[classes.Clusters], new int[classes.Clusters]);
        for (var cell = 0; cell < items.Count; cell++)
            if (classes.Labels[cell] is not Clustering.Absent and var own)
                (sums[own], sizes[own]) = (sums[own] + items[cell][own], sizes[own] + 1);
        return [.. sums.Zip(sizes, (sum, size) => sum / size)];
    }
}
