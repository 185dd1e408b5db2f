using ScClust.Formats.Hdf5.Writing;
using ScClust.Formats.Inputs;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Export;

internal static class CountsToWrite
{
    /// <summary>An input as every writer takes it. Each enumeration of its chunks reads the input anew.</summary>
    public static NamedCounts ToWrite(
        this CountSource source, ReadOptions options, Action<double>? progress = null,
        CancellationToken cancellation = default) => new(
            source.CellNames, source.GeneIds, source.GeneSymbols, source.FeatureTypes,
            source.InOrder(options, progress, cancellation));

    /// <summary>Each chunk with its first cell, having checked that chunks and names agree.</summary>
    public static IEnumerable<(PackedColumns Chunk, int FirstCell)> Placed(this NamedCounts counts)
    {
        var cell = 0;
        foreach (var chunk in counts.Chunks)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Rows, counts.GeneIds.Length);
            yield return (chunk, cell);
            cell += chunk.Columns;
        }
        ArgumentOutOfRangeException.ThrowIfNotEqual(cell, counts.CellNames.Length);
    }
}
