using System.Text.Json.Nodes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.QualityControl;

namespace ScClust.Numerics.Tests;

/// <summary>The 300 genes by 200 cells that the reference values were computed from.</summary>
internal static class SmallCounts
{
    private static readonly JsonNode File = Reference.Load("counts-small");

    public static PackedColumns Packed { get; } = PackedColumns.Pack(
        (int)File.At("nGenes"), File.At("colPtr").Ints(), File.At("rowIndex").Ints(), File.At("values").Doubles());

    public static Matrix Matrix { get; } = Packed.AsMatrix();

    /// <summary>Each cell's group, 0 to 3.</summary>
    public static int[] Groups { get; } = File.At("group").Ints();

    public static int[] MitochondrialGenes { get; } = File.At("mitoGenes").Ints();

    public static double[] Totals { get; } = RnaMetrics.Compute(Matrix, []).Totals;

    /// <summary>log2(count / library size factor + 1), the input of the scran references.</summary>
    public static Matrix LogValues { get; } = LogNormalisation.Apply(Matrix, SizeFactors.Centre(Totals), new());

    /// <summary>The cells as one chunk, or as uneven ones that include a single cell and none.</summary>
    public static Range[] Chunks(bool cut) => cut ? [0..1, 1..64, 64..64, 64..71, 71..200] : [0..200];

    public static Matrix Cells(this Matrix matrix, Range cells) =>
        matrix.Subset(Axis.Columns, Arrays.Sequence(matrix.Columns).AsSpan(cells));
}
