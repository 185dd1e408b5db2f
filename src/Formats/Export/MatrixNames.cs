using ScClust.Formats.Inputs;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Export;

/// <summary>The names that go with the chunks of a matrix to be written.</summary>
internal sealed record MatrixNames(string[] Cells, string[] GeneIds, string[] GeneSymbols, string[] FeatureTypes)
{
    public static MatrixNames Of(CountSource source) =>
        new(source.CellNames, source.GeneIds, source.GeneSymbols, source.FeatureTypes);

    /// <summary>Each chunk with its first cell, having checked that chunks and names agree.</summary>
    public IEnumerable<(PackedColumns Chunk, int FirstCell)> Placed(IEnumerable<PackedColumns> chunks)
    {
        var cell = 0;
        foreach (var chunk in chunks)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Rows, GeneIds.Length);
            yield return (chunk, cell);
            cell += chunk.Columns;
        }
        ArgumentOutOfRangeException.ThrowIfNotEqual(cell, Cells.Length);
    }
}
