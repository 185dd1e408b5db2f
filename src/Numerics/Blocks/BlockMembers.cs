using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Blocks;

internal static class BlockMembers
{
    /// <summary>The cells of each block. No labels at all mean one block, and a negative label means none.</summary>
    public static int[][] Of(ReadOnlySpan<int> blocks, int cells)
    {
        if (blocks.IsEmpty) return [Arrays.Sequence(cells)];
        if (blocks.Length != cells)
            throw new ArgumentException($"There are {blocks.Length} block labels for {cells} cells.", nameof(blocks));
        var labels = blocks.ToArray();
        return new Grouping(Math.Max(0, labels.Max() + 1), labels).Members();
    }
}
