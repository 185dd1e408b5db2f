using System.Text.Json.Nodes;
using ScClust.Numerics.Genes;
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

    /// <summary>Each cell's batch, 0 or 1.</summary>
    public static int[] Batches { get; } = File.At("batch").Ints();

    public static int[] SGenes { get; } = File.At("sGenes").Ints();

    public static int[] G2MGenes { get; } = File.At("g2mGenes").Ints();

    public static int[] MitochondrialGenes { get; } = File.At("mitoGenes").Ints();

    public static double[] Totals { get; } = RnaMetrics.Compute(Matrix, []).Totals;

    /// <summary>log2(count / library size factor + 1), the input of the scran references.</summary>
    public static Matrix LogValues { get; } = LogNormalisation.Apply(Matrix, SizeFactors.Centre(Totals), new());

    /// <summary>ln(1 + 10,000 count / total), the input of the Seurat references.</summary>
    public static Matrix SeuratValues { get; } = LogNormalisation.Apply(Matrix, SizeFactors.ToTarget(Totals, 1e4), new(Math.E));

    /// <summary>The moments of all cells or of groups, merged from the chunks.</summary>
    public static GeneMoments Moments(this Matrix matrix, bool cut, int[]? groups = null) => GeneMoments.Merge(Chunks(cut)
        .Select(cells => GeneMoments.Compute(matrix.Cells(cells), (groups ?? new int[200])[cells], (groups?.Max() ?? 0) + 1)));

    /// <summary>A view that is made chunk by chunk, as one matrix.</summary>
    public static Matrix ByChunk(bool cut, Func<Range, Matrix> view) =>
        Array.ConvertAll(Chunks(cut), cells => view(cells)).Bind(Axis.Columns);

    public static double[] Vector(this Matrix matrix, Axis axis, int index) => matrix.Read(axis).Dense(index).ToArray();

    public static double[] Sums(this Matrix matrix, Axis axis) =>
        [.. Enumerable.Range(0, matrix.Count(axis)).Select(index => matrix.Vector(axis, index).Sum())];

    /// <summary>The cells as one chunk, or as uneven ones that include a single cell and none.</summary>
    public static Range[] Chunks(bool cut) => cut ? [0..1, 1..64, 64..64, 64..71, 71..200] : [0..200];

    public static Matrix Cells(this Matrix matrix, Range cells) =>
        matrix.Subset(Axis.Columns, Arrays.Sequence(matrix.Columns).AsSpan(cells));
}
