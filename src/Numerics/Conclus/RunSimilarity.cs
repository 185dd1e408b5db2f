using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Conclus;

/// <param name="Medians">
/// At [b][a], the median over the cells of a of their median similarity to those of b. It is not quite symmetric, and is NaN for
/// an empty cluster.
/// </param>
internal sealed record ClusterSimilarity(double[][] Medians)
{
    /// <summary>The leaves of a tree of the clusters, from the lower triangle.</summary>
    public int[] Order(Linkage linkage) => Medians.Length < 2 ? Arrays.Sequence(Medians.Length) : new Subtrees(
        Agglomeration.Consume(DistanceMatrix.From(Medians.Length, (a, b) => RunSimilarity.Distance(Known(b, a))), linkage))
        [Medians.Length - 2].ToArray();

    /// <summary>The median, or 0 where there is none.</summary>
    public double Known(int row, int column) => double.IsNaN(Medians[row][column]) ? 0 : Medians[row][column];
}

/// <summary>
/// CONCLUS's similarity of cells: the share of all runs that put two in one cluster. A cell that is absent from a run is noise,
/// which is apart from every cell, even from itself.
/// </summary>
internal static class RunSimilarity
{
    public static double Distance(double similarity) => Math.Sqrt((1 - similarity) / 2);

    /// <summary>The median of the runs' numbers of clusters, rounded half to even.</summary>
    public static int SuggestedClusters(IEnumerable<Clustering> runs) =>
        (int)Math.Round(Median.InPlace([.. runs.Select(run => (double)run.Clusters)]), MidpointRounding.ToEven);

    /// <summary>Each of the given cells' similarities to them all. The row is overwritten by the next.</summary>
    public static IEnumerable<double[]> RowsOf(IReadOnlyList<Clustering> runs, int[] cells)
    {
        var distinct = LabelPatterns.Of(runs, cells);
        var (tile, row) = (new PatternTile(distinct, 0, distinct.Count), new double[cells.Length]);
        foreach (var pattern in distinct.PatternOf)
        {
            tile.Compare(distinct[pattern]);
            Spread(tile.Together, distinct.PatternOf, runs.Count, row);
            yield return row;
        }
    }

    /// <summary>Holds all pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dendrogram Tree(IReadOnlyList<Clustering> runs, Linkage linkage)
    {
        var distances = DistanceMatrix.Allocate(LabelPatterns.CellsOf(runs));
        foreach (var (cell, row) in RowsOf(runs, Arrays.Sequence(distances.Count)).Index())
        {
            var later = distances.After(cell);
            for (var i = 0; i < later.Length; i++) later[i] = Distance(row[cell + 1 + i]);
        }
        return Agglomeration.Consume(distances, linkage);
    }

    /// <summary>Each cell's mean similarity to the cells of its cluster, itself included. Every cell must have one.</summary>
    public static float[] ToOwnCluster(IReadOnlyList<Clustering> runs, Grouping clusters)
    {
        var means = new float[clusters.Labels.Length];
        foreach (var cells in clusters.Members())
            foreach (var (cell, row) in cells.Zip(RowsOf(runs, cells))) means[cell] = (float)(Rows.Sum(row) / row.Length);
        return means;
    }

    public static ClusterSimilarity OfClusters(IReadOnlyList<Clustering> runs, Grouping clusters)
    {
        var members = clusters.Members();
        var medians = Array.ConvertAll(members, _ => new double[members.Length]);
        using var rows = RowsOf(runs, Arrays.Concat(members)).GetEnumerator();
        foreach (var (a, cells) in members.Index())
        {
            var ofCells = Array.ConvertAll(members, _ => new double[cells.Length]);
            for (var i = 0; i < cells.Length && rows.MoveNext(); i++)
            {
                for (int b = 0, start = 0; b < members.Length; start += members[b++].Length)
                    ofCells[b][i] = Median.InPlace(rows.Current.AsSpan(start, members[b].Length));
            }
            for (var b = 0; b < members.Length; b++) medians[b][a] = Median.InPlace(ofCells[b]);
        }
        return new(medians);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(ReadOnlySpan<float> together, int[] patterns, double runs, double[] row)
    {
        for (var cell = 0; cell < row.Length; cell++) row[cell] = together[patterns[cell]] / runs;
    }
}
