using ScClust.Numerics.Genes;

namespace ScClust.Numerics.Statistics;

/// <summary>The statistics of rows or columns that merge across chunks. Arrays run by group, then by row or column.</summary>
/// <param name="Counts">The number of values, less any NaNs that were skipped.</param>
/// <param name="Sums">0 of nothing.</param>
/// <param name="Means">NaN of nothing, like the minimum and the maximum.</param>
/// <param name="SquaredDeviations">From the mean.</param>
/// <param name="Minima">The least value.</param>
/// <param name="Maxima">The greatest value.</param>
/// <param name="Zeros">The number of zeros, stored or not.</param>
/// <param name="NaNs">The number of NaNs, skipped or not.</param>
public sealed record MatrixSummary(
    int[] Counts, double[] Sums, double[] Means, double[] SquaredDeviations, double[] Minima, double[] Maxima, int[] Zeros,
        int[] NaNs)
{
    /// <summary>With divisor n - 1; NaN of fewer than two values.</summary>
    public double[] Variances() =>
        [.. SquaredDeviations.Zip(Counts, (squares, count) => count < 2 ? double.NaN : squares / (count - 1))];

    /// <summary>Merges summaries of parts of the same rows or columns. The last bits depend on their order.</summary>
    public static MatrixSummary Merge(IEnumerable<MatrixSummary> parts)
    {
        MatrixSummary? merged = null;
        foreach (var part in parts)
        {
            merged ??= Empty(part.Counts.Length);
            ArgumentOutOfRangeException.ThrowIfNotEqual(part.Counts.Length, merged.Counts.Length);
            for (var at = 0; at < part.Counts.Length; at++)
            {
                merged.Absorb(
                    at, new(part.Counts[at], part.Means[at], part.SquaredDeviations[at]), part.Minima[at], part.Maxima[at]);
                merged.Sums[at] += part.Sums[at];
                merged.Zeros[at] += part.Zeros[at];
                merged.NaNs[at] += part.NaNs[at];
            }
        }
        return merged ?? throw new ArgumentException("There must be at least one part.", nameof(parts));
    }

    internal static MatrixSummary Empty(int size)
    {
        return new(
            new int[size], new double[size], Unknown(), new double[size], Unknown(), Unknown(), new int[size], new int[size]);

        double[] Unknown() => [.. Enumerable.Repeat(double.NaN, size)];
    }

    internal void Absorb(int at, GeneMoments.Running values, double least, double most)
    {
        if (values.Count == 0) return;
        (Minima[at], Maxima[at]) = Counts[at] == 0 ? (least, most) : (Math.Min(Minima[at], least), Math.Max(Maxima[at], most));
        (_, Means[at], SquaredDeviations[at]) = new GeneMoments.Running(
            Counts[at], Means[at], SquaredDeviations[at]).Join(values);
        Counts[at] += (int)values.Count;
    }
}
