using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>Strehl and Ghosh's measures of how much a consensus shares with its members.</summary>
internal static class MutualInformation
{
    /// <summary>ANMI: the mean over the members, each weighed by the cells that count for it.</summary>
    public static double Average(LabelPatterns members, int[] classes) =>
        Normalised(members, classes) is var each && each.Sum(own => own.Cells) is > 0 and var cells
            ? each.Sum(own => own.Value * own.Cells) / cells
            : 0;

    /// <summary>
    /// I / √(H × H) of each member with the patterns' classes, on the cells that both label; 0 if either has one cluster there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Value, double Cells)[] Normalised(LabelPatterns members, int[] classes)
    {
        var (k, width) = (classes.Max() + 1, members.Clusters.Length);
        var tables = Array.ConvertAll(members.Clusters, clusters => new int[clusters * k]);
        for (var pattern = 0; pattern < classes.Length; pattern++)
        {
            var labels = members[pattern];
            for (var member = 0; member < width && classes[pattern] >= 0; member++)
                if (labels[member] != Clustering.Absent)
                    tables[member][labels[member] * k + classes[pattern]] += members.Multiplicities[pattern];
        }
        return Array.ConvertAll(tables, table =>
        {
            if (table.Sum() is not (> 0 and var cells)) return (0.0, 0.0);
            int[][] rows = [.. table.Chunk(k)];
            var first = Entropy(rows.Select(row => row.Sum()), cells);
            var second = Entropy(Enumerable.Range(0, k).Select(column => rows.Sum(row => row[column])), cells);
            return (first * second > 0 ? (first + second - Entropy(table, cells)) / Math.Sqrt(first * second) : 0, cells);
        });
    }

    // Summed in order of size, so that renaming the classes changes no bit and equal partitions tie.
    private static double Entropy(IEnumerable<int> counts, double cells) =>
        -counts.Where(count => count > 0).Order().Sum(count => count / cells * PortableMath.Log(count / cells));
}
