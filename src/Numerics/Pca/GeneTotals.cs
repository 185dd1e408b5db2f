using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Pca;

/// <summary>Per-gene totals of the stored values of some <see cref="ScaledCells"/>.</summary>
/// <param name="Cells">The number of cells.</param>
/// <param name="Offsets">The pieces' offsets.</param>
/// <param name="Sums">The sum of each gene.</param>
/// <param name="Squares">The sum of each gene's squares.</param>
public sealed record GeneTotals(long Cells, double[] Offsets, double[] Sums, double[] Squares)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static GeneTotals Of(IReadOnlyList<ScaledCells> pieces)
    {
        var offsets = ScaledCells.SharedOffsets(pieces.Select(piece => piece.Offsets));
        double[] sums = new double[offsets.Length], squares = new double[offsets.Length];
        foreach (var (_, _, genes, values) in pieces)
        {
            for (var entry = 0; entry < values.Length; entry++)
            {
                double value = values[entry];
                sums[genes[entry]] += value;
                squares[genes[entry]] += value * value;
            }
        }
        return new(pieces.Sum(piece => (long)piece.Cells), offsets, sums, squares);
    }

    internal GeneTotals Plus(GeneTotals other)
    {
        var total =
            new GeneTotals(Cells + other.Cells, ScaledCells.SharedOffsets([Offsets, other.Offsets]), [.. Sums], [.. Squares]);
        DoubleVectors.AddScaled(total.Sums, 1, other.Sums);
        DoubleVectors.AddScaled(total.Squares, 1, other.Squares);
        return total;
    }
}
