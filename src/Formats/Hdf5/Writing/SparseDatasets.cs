using System.Numerics;
using System.Numerics.Tensors;
using PureHDF;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>The data, indices and indptr that h5ad and 10x HDF5 share. Both list the entries cell by cell.</summary>
internal static class SparseDatasets
{
    /// <summary>Adds the three to a group, and returns what fills them once the file has been begun.</summary>
    public static Action<H5NativeWriter> Add<TValue, TIndex>(
        H5Group group, IEnumerable<PackedColumns> chunks, CountsOutline outline)
        where TValue : INumberBase<TValue> where TIndex : INumberBase<TIndex>
    {
        group["indptr"] = Datasets.Compressed(Array.ConvertAll(outline.Offsets, TIndex.CreateChecked));
        if (outline.Entries == 0)
        {
            // HDF5 has no tiles of size 0.
            (group["data"], group["indices"]) = (new H5Dataset(Array.Empty<TValue>()), new H5Dataset(Array.Empty<TIndex>()));
            return _ => { };
        }

        var (values, indices) = (new Appender<TValue>(outline.Entries), new Appender<TIndex>(outline.Entries));
        (group["data"], group["indices"]) = (values.List.Dataset, indices.List.Dataset);
        return writer =>
        {
            foreach (var chunk in chunks) Append(writer, chunk, values, indices);
            ArgumentOutOfRangeException.ThrowIfNotEqual(values.Written, outline.Entries);
        };
    }

    // Of the rows and of the values, all arrays but one are empty.
    private static void Append<TValue, TIndex>(
        H5NativeWriter writer, PackedColumns chunk, Appender<TValue> values, Appender<TIndex> indices)
        where TValue : INumberBase<TValue> where TIndex : INumberBase<TIndex>
    {
        indices.Append<ushort>(writer, chunk.UInt16Rows);
        indices.Append<int>(writer, chunk.Int32Rows);
        values.Append<byte>(writer, chunk.ByteValues);
        values.Append<ushort>(writer, chunk.UInt16Values);
        values.Append<float>(writer, chunk.SingleValues);
        values.Append<double>(writer, chunk.DoubleValues);
    }

    private sealed class Appender<T>(long total) where T : INumberBase<T>
    {
        private readonly T[] _tile = new T[Math.Min(total, Datasets.ListTile)];
        private int _count;

        public StreamedDataset<T> List { get; } = new([total], [(int)Math.Min(total, Datasets.ListTile)]);

        public long Written { get; private set; }

        public void Append<TPacked>(H5NativeWriter writer, ReadOnlySpan<TPacked> items) where TPacked : INumberBase<TPacked>
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(Written + _count + items.Length, total);
            while (!items.IsEmpty)
            {
                var length = Math.Min(items.Length, _tile.Length - _count);
                TensorPrimitives.ConvertTruncating(items[..length], _tile.AsSpan(_count));
                items = items[length..];
                if ((_count += length) < _tile.Length && Written + _count < total) continue;
                List.Write(writer, _tile.AsMemory(0, _count), [Written], [_count]);
                (Written, _count) = (Written + _count, 0);
            }
        }
    }
}
