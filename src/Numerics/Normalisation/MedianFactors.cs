using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation;

/// <summary>Settings of median factors.</summary>
/// <param name="PriorCount">Shrinks each factor towards the cell's total, as if this many counts were spread over it.</param>
public sealed record MedianFactorOptions(double PriorCount = 10);

/// <summary>
/// Size factors from the median ratio to a reference profile, which a few strong genes cannot bias. Not centred.
/// </summary>
public static class MedianFactors
{
    /// <summary>The factors of one chunk's cells. Most counts of a sparse cell are zero, and so is its median.</summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="reference">A value for each gene, usually its mean over all cells.</param>
    /// <param name="meanTotal">The mean total of all cells.</param>
    /// <param name="options">The shrinkage.</param>
    public static double[] Compute(Matrix counts, double[] reference, double meanTotal, MedianFactorOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(reference.Length, counts.Rows);
        ArgumentOutOfRangeException.ThrowIfNegative(options.PriorCount);
        var (referenceTotal, expressed) = (Rows.Sum(reference), reference.Count(value => value != 0));
        var shrinkage = meanTotal > 0 && referenceTotal > 0 ? options.PriorCount / meanTotal : 0;
        double[] factors = new double[counts.Columns], ratios = new double[counts.Rows];
        var reader = counts.Read(Axis.Columns, order: Arrays.Sequence(counts.Columns));
        for (var cell = 0; cell < factors.Length; cell++)
        {
            var entries = reader.Sparse(cell);
            var (filled, zeros) = (0, expressed);
            for (var i = 0; i < entries.Count; i++)
            {
                if (entries.Values[i] == 0) continue;
                ratios[filled++] = entries.Values[i] / reference[entries.Indices[i]];
                if (reference[entries.Indices[i]] != 0) zeros--;
            }
            if (zeros <= filled)
            {
                ratios.AsSpan(filled, zeros).Clear();
                factors[cell] = Median.InPlace(ratios.AsSpan(0, filled + zeros));
            }
            if (shrinkage > 0)
                factors[cell] = (factors[cell] + shrinkage * Rows.Sum(entries.Values) / referenceTotal) / (1 + shrinkage);
        }
        return factors;
    }

    /// <summary>Median factors between groups' summed profiles, shared among each group's cells by their totals.</summary>
    /// <param name="counts">The moments of the counts in each group.</param>
    /// <param name="totals">Each cell's total.</param>
    /// <param name="groups">Each cell's group. A cell in none (negative) gets NaN.</param>
    /// <param name="options">The shrinkage.</param>
    /// <param name="reference">The group to compare with; by default the one with the largest sum of roots.</param>
    public static double[] Grouped(
        GeneMoments counts, ReadOnlySpan<double> totals, int[] groups, MedianFactorOptions options, int? reference = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(groups.Length, totals.Length);
        double[][] profiles =
        [
            .. counts.Cells.Select((cells, group) =>
                Array.ConvertAll(counts.MeansOf(group).ToArray(), mean => cells > 0 ? mean * cells : 0)),
        ];
        var sums = Array.ConvertAll(profiles, profile => Rows.Sum(profile));
        reference ??= Rows.Least([.. profiles.Select(profile => -profile.Sum(Math.Sqrt))]);
        var between = Compute(
            new DenseMatrix(counts.Genes, counts.Groups, Axis.Columns, Arrays.Concat(profiles)), profiles[reference.Value],
            sums.Average(), options);
        return [.. totals.ToArray().Zip(groups, (total, group) =>
            group < 0 ? double.NaN : sums[group] > 0 ? between[group] * total / sums[group] : 0)];
    }
}
