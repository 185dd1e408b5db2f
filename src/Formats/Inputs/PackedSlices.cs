using System.Numerics;
using System.Numerics.Tensors;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

internal static class PackedSlices
{
    /// <summary>Joins runs of columns into what packing them all at once would give.</summary>
    public static PackedColumns Join(List<PackedColumns> slices)
    {
        var total = slices.Sum(slice => (long)slice.NonZeros);
        var columns = slices.Sum(slice => slice.Columns);
        if (total > Array.MaxLength)
            throw new InputException($"{columns:N0} cells in a row hold {total:N0} entries, too many for one chunk. Use fewer features.");

        var offsets = new List<int>(columns + 1) { 0 };
        foreach (var slice in slices)
        {
            var start = offsets[^1];
            offsets.AddRange(slice.Offsets.Skip(1).Select(offset => start + offset));
        }

        var joined = new PackedColumns(
            slices[0].Rows, [.. offsets], Arrays.Concat(slices.Select(slice => slice.UInt16Rows)),
            Arrays.Concat(slices.Select(slice => slice.Int32Rows)), [], [], [], []);
        return slices.Exists(slice => slice.DoubleValues.Length > 0) ? joined with { DoubleValues = Values<double>() }
            : slices.Exists(slice => slice.SingleValues.Length > 0) ? joined with { SingleValues = Values<float>() }
            : slices.Exists(slice => slice.UInt16Values.Length > 0) ? joined with { UInt16Values = Values<ushort>() }
            : joined with { ByteValues = Values<byte>() };

        T[] Values<T>() where T : INumberBase<T>
        {
            var values = GC.AllocateUninitializedArray<T>((int)total);
            var rest = values.AsSpan();
            foreach (var slice in slices)
            {
                // All but one of these are empty.
                TensorPrimitives.ConvertTruncating<byte, T>(slice.ByteValues, rest);
                TensorPrimitives.ConvertTruncating<ushort, T>(slice.UInt16Values, rest);
                TensorPrimitives.ConvertTruncating<float, T>(slice.SingleValues, rest);
                TensorPrimitives.ConvertTruncating<double, T>(slice.DoubleValues, rest);
                rest = rest[slice.NonZeros..];
            }
            return values;
        }
    }
}
