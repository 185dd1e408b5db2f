using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>A matrix to write, with its names.</summary>
/// <param name="CellNames">One for each column of the chunks.</param>
/// <param name="GeneIds">One for each row, as the next two are.</param>
/// <param name="GeneSymbols">They may repeat.</param>
/// <param name="FeatureTypes">As 10x names them.</param>
/// <param name="Chunks">In order. They are enumerated twice, since HDF5 wants sizes and types first, and are not kept.</param>
internal sealed record NamedCounts(
    string[] CellNames, string[] GeneIds, string[] GeneSymbols, string[] FeatureTypes, IEnumerable<PackedColumns> Chunks)
{
    /// <summary>The first pass over the chunks.</summary>
    public CountsOutline Outline()
    {
        var offsets = new List<long>(CellNames.Length + 1) { 0 };
        var (fitsInt32, fitsSingle) = (true, true);
        foreach (var chunk in Chunks)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Rows, GeneIds.Length);
            var start = offsets[^1];
            offsets.AddRange(chunk.Offsets.Skip(1).Select(offset => start + offset));
            fitsSingle &= chunk.DoubleValues.Length == 0;
            fitsInt32 = fitsInt32 && Array.TrueForAll(chunk.SingleValues, value => IsInt32(value))
                && Array.TrueForAll(chunk.DoubleValues, IsInt32);
        }
        ArgumentOutOfRangeException.ThrowIfNotEqual(offsets.Count - 1, CellNames.Length);
        return new([.. offsets], fitsInt32, fitsSingle);

        static bool IsInt32(double value) => (int)value == value;
    }
}

/// <summary>Where each cell's entries start, and which types hold every value exactly.</summary>
internal sealed record CountsOutline(long[] Offsets, bool FitsInt32, bool FitsSingle)
{
    public long Entries => Offsets[^1];
}
