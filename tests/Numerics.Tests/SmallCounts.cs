using System.Text.Json.Nodes;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests;

/// <summary>The 300 genes by 200 cells that the reference values were computed from.</summary>
internal static class SmallCounts
{
    private static readonly JsonNode File = Reference.Load("counts-small");

    public static PackedColumns Packed { get; } =
        PackedColumns.Pack((int)File.At("nGenes"), File.At("colPtr").Ints(), File.At("rowIndex").Ints(), File.At("values").Doubles());

    public static Matrix Matrix { get; } = Packed.AsMatrix();

    /// <summary>Each cell's group, 0 to 3.</summary>
    public static int[] Groups { get; } = File.At("group").Ints();

    public static int[] MitochondrialGenes { get; } = File.At("mitoGenes").Ints();
}
