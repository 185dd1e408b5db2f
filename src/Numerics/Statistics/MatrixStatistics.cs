using System.Runtime.CompilerServices;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Statistics;

/// <summary>Which values enter a statistic.</summary>
/// <param name="Groups">
/// The group of each place along a row or column, negative for none. Null makes one group of all.
/// </param>
/// <param name="GroupCount">The number of groups, in all chunks together.</param>
/// <param name="SkipNaN">Whether NaNs are left out. Otherwise they make the statistics NaN.</param>
public sealed record StatisticsOptions(int[]? Groups = null, int GroupCount = 1, bool SkipNaN = false);

/// <summary>
/// Statistics of each row or each column. A matrix is read once, in its preferred direction, and only its stored entries are
/// visited. To count the values that meet a condition, sum a <see cref="MatrixViews.Map"/> of them to 0 or 1.
/// </summary>
public static class MatrixStatistics
{
    /// <summary>Sums, means, variances, ranges and counts. The bits do not depend on how the matrix is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MatrixSummary Summarise(Matrix matrix, Axis axis, StatisticsOptions options)
    {
        var (vectors, (groups, sizes), read) = (matrix.Count(axis), GroupsOf(matrix, axis, options), matrix.PreferredAxis);
        var summary = MatrixSummary.Empty(checked(vectors * sizes.Length));
        var reader = matrix.Read(read, order: Arrays.Sequence(matrix.Count(read)));
        for (var index = 0; index < matrix.Count(read); index++)
        {
            var entries = reader.Sparse(index);
            for (var i = 0; i < entries.Count; i++)
            {
                var (vector, group) = read == axis ? (index, groups[entries.Indices[i]]) : (entries.Indices[i], groups[index]);
                var (at, value) = (group * vectors + vector, entries.Values[i]);
                if (group < 0 || value == 0) continue;
                if (double.IsNaN(value)) summary.NaNs[at]++;
                if (double.IsNaN(value) && options.SkipNaN) continue;
                summary.Sums[at] += value;
                summary.Absorb(at, new(1, value, 0), value, value);
            }
        }
        for (var at = 0; at < summary.Zeros.Length; at++)
        {
            summary.Zeros[at] = sizes[at / vectors] - summary.Counts[at] - (options.SkipNaN ? summary.NaNs[at] : 0);
            summary.Absorb(at, new(summary.Zeros[at], 0, 0), 0, 0);
        }
        return summary;
    }

    /// <summary>
    /// R's default quantiles; a share of 0.5 gives the median. There is an array for each share, by group and then by row or
    /// column. They need whole rows or columns, so across the preferred direction the non-zeros are first copied.
    /// </summary>
    public static double[][] Quantiles(Matrix matrix, Axis axis, double[] shares, StatisticsOptions options)
    {
        var (vectors, (groups, sizes)) = (matrix.Count(axis), GroupsOf(matrix, axis, options));
        var tally = new QuantileTally(vectors, sizes, shares, options.SkipNaN);
        var reader = (matrix.PreferredAxis == axis ? matrix : matrix.ToCompressed(axis)).Read(
            axis, order: Arrays.Sequence(vectors));
        for (var vector = 0; vector < vectors; vector++)
        {
            var entries = reader.Sparse(vector);
            for (var i = 0; i < entries.Count; i++)
                if (groups[entries.Indices[i]] is >= 0 and var group) tally.Add(group, entries.Values[i]);
            tally.Finish(vector);
        }
        return tally.Quantiles;
    }

    private static (int[] Groups, int[] Sizes) GroupsOf(Matrix matrix, Axis axis, StatisticsOptions options)
    {
        var groups = options.Groups ?? new int[matrix.Count(axis.Other())];
        var members = CellGroups.Members(matrix.Count(axis.Other()), groups, options.GroupCount);
        return (groups, [.. Enumerable.Range(0, options.GroupCount).Select(group => members[group].Length)]);
    }
}
