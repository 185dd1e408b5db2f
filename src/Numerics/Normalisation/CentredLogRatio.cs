using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation;

/// <summary>
/// Seurat's centred log ratio, ln(1 + x / e) with e = exp(mean ln(1 + x)). Unlike the textbook's, it keeps zeros.
/// </summary>
public static class CentredLogRatio
{
    private static readonly LogNormalisationOptions Natural = new(Math.E);

    /// <summary>A view of ln(1 + x).</summary>
    public static Matrix Logs(Matrix counts) =>
        LogNormalisation.Apply(counts, [.. Enumerable.Repeat(1.0, counts.Columns)], Natural);

    /// <summary>Each cell's e, taken across its features. Chunks need not be joined.</summary>
    public static double[] CellFactors(Matrix counts)
    {
        var reader = Logs(counts).Read(Axis.Columns, order: Arrays.Sequence(counts.Columns));
        var factors = new double[counts.Columns];
        for (var cell = 0; cell < factors.Length; cell++)
            factors[cell] = PortableMath.Exp(Rows.Sum(reader.Sparse(cell).Values) / counts.Rows);
        return factors;
    }

    /// <summary>A view that centres each cell across its features: Seurat's margin 2.</summary>
    public static Matrix ByCell(Matrix counts) => LogNormalisation.Apply(counts, CellFactors(counts), Natural);

    /// <summary>A view that centres each feature across the cells: Seurat's margin 1.</summary>
    /// <param name="counts">Features by cells.</param>
    /// <param name="meanLogs">Each feature's mean of <see cref="Logs"/> over the cells of all chunks.</param>
    public static Matrix ByFeature(Matrix counts, double[] meanLogs) =>
        LogNormalisation.Apply(counts.Transpose(), Array.ConvertAll(meanLogs, PortableMath.Exp), Natural).Transpose();
}
