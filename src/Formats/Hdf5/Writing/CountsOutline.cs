using ScClust.Formats.Export;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>Where each cell's entries start, and which types hold every value exactly. HDF5 wants both first.</summary>
internal sealed record CountsOutline(long[] Offsets, bool FitsInt32, bool FitsSingle)
{
    public long Entries => Offsets[^1];

    /// <summary>The first of a writer's two passes over the chunks.</summary>
    public static CountsOutline Of(MatrixNames names, IEnumerable<PackedColumns> chunks)
    {
        var offsets = new List<long>(names.Cells.Length + 1) { 0 };
        var (fitsInt32, fitsSingle) = (true, true);
        foreach (var (chunk, _) in names.Placed(chunks))
        {
            var start = offsets[^1];
            offsets.AddRange(chunk.Offsets.Skip(1).Select(offset => start + offset));
            fitsSingle &= chunk.DoubleValues.Length == 0;
            fitsInt32 = fitsInt32 && Array.TrueForAll(chunk.SingleValues, value => IsInt32(value))
                && Array.TrueForAll(chunk.DoubleValues, IsInt32);
        }
        return new([.. offsets], fitsInt32, fitsSingle);

        static bool IsInt32(double value) => (int)value == value;
    }
}
