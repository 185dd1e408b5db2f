using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.QualityControl;

/// <summary>The quality metrics of each cell.</summary>
/// <param name="Totals">The sum of its counts.</param>
/// <param name="Detected">The number of genes whose count is not zero.</param>
/// <param name="MitochondrialShares">The share of the total, 0 to 1, in mitochondrial genes; NaN for an empty cell.</param>
public sealed record RnaMetrics(double[] Totals, int[] Detected, double[] MitochondrialShares)
{
    /// <summary>Measures the cells of one chunk.</summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="mitochondrialGenes">Their rows, in any order; may be empty.</param>
    public static RnaMetrics Compute(Matrix counts, IReadOnlyList<int> mitochondrialGenes)
    {
        counts.CheckIndices(Axis.Rows, mitochondrialGenes, nameof(mitochondrialGenes));
        var cells = Arrays.Sequence(counts.Columns);
        var all = counts.Read(Axis.Columns, order: cells);
        var mitochondrial = counts.Read(Axis.Columns, Extent.Of([.. mitochondrialGenes.Distinct().Order()]), cells);
        var metrics = new RnaMetrics(new double[cells.Length], new int[cells.Length], new double[cells.Length]);
        foreach (var cell in cells)
        {
            (metrics.Totals[cell], metrics.Detected[cell]) = Tally(all.Sparse(cell).Values);
            metrics.MitochondrialShares[cell] = Tally(mitochondrial.Sparse(cell).Values).Total / metrics.Totals[cell];
        }
        return metrics;
    }

    /// <summary>Joins the metrics of chunks, in order.</summary>
    public static RnaMetrics Concat(IReadOnlyList<RnaMetrics> chunks) => new(
        Arrays.Concat(chunks.Select(chunk => chunk.Totals)),
        Arrays.Concat(chunks.Select(chunk => chunk.Detected)),
        Arrays.Concat(chunks.Select(chunk => chunk.MitochondrialShares)));

    /// <summary>The metrics of the given cells.</summary>
    public RnaMetrics Subset(ReadOnlySpan<int> cells) => new(
        Arrays.Gather<double>(Totals, cells), Arrays.Gather<int>(Detected, cells),
        Arrays.Gather<double>(MitochondrialShares, cells));

    // Always four lanes, whatever the processor offers, so that the order of the sum is fixed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Total, int Detected) Tally(ReadOnlySpan<double> values)
    {
        var (sums, zeros) = (Vector256<double>.Zero, Vector256<long>.Zero);
        foreach (var four in MemoryMarshal.Cast<double, Vector256<double>>(values))
        {
            sums += four;
            zeros -= Vector256.Equals(four, Vector256<double>.Zero).AsInt64();
        }
        var (total, detected) = (sums[0] + sums[1] + sums[2] + sums[3], values.Length - (int)Vector256.Sum(zeros));
        foreach (var value in values[(values.Length & ~3)..])
        {
            total += value;
            if (value == 0) detected--;
        }
        return (total, detected);
    }
}
