using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>A compressed dataset that is written some whole tiles at a time, and keeps none of them.</summary>
internal sealed class StreamedDataset<T>
{
    private readonly TileBuffer _tiles = new();
    private readonly H5Dataset<Memory<T>> _dataset;

    public StreamedDataset(long[] shape, int[] tile) => _dataset = new(
        Array.ConvertAll(shape, size => (ulong)size), Array.ConvertAll(tile, size => (uint)size), new(_tiles, Datasets.Gzip));

    public H5Dataset Dataset => _dataset;

    /// <summary>Writes a block, row by row, whose edges are those of tiles or of the dataset.</summary>
    public void Write(H5NativeWriter writer, Memory<T> values, long[] start, int[] shape)
    {
        var block = new HyperslabSelection(
            start.Length, Array.ConvertAll(start, place => (ulong)place), Array.ConvertAll(shape, size => (ulong)size));
        writer.Write(_dataset, values, fileSelection: block);
        _tiles.Flush(null);
    }

    /// <summary>PureHDF's own cache holds every tile to the end. Each callback writes only the tile that it came with.</summary>
    private sealed class TileBuffer : IWritingChunkCache
    {
        private readonly SortedDictionary<ulong, (Memory<byte> Bytes, Action<ulong, Memory<byte>> Write)> _open = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkAllocator, Action<ulong, Memory<byte>> chunkWriter)
        {
            if (!_open.TryGetValue(chunkIndex, out var tile)) _open[chunkIndex] = tile = (chunkAllocator(), chunkWriter);
            return tile.Bytes;
        }

        public void Flush(Action<ulong, Memory<byte>>? chunkWriter)
        {
            foreach (var (index, tile) in _open) tile.Write(index, tile.Bytes);
            _open.Clear();
        }
    }
}

internal static class Datasets
{
    /// <summary>Entries in a tile of a list: about what Cell Ranger uses.</summary>
    public const int ListTile = 1 << 16;

    /// <summary>Shuffled counts and indices shrink nearly as much at the fastest level as at any.</summary>
    public static List<H5Filter> Gzip => [ShuffleFilter.Id, Deflate];

    private static H5Filter Deflate => new(DeflateFilter.Id, new() { [DeflateFilter.COMPRESSION_LEVEL] = 1 });

    // PureHDF 2.2.0 scrambles items of over 16 bytes, such as barcodes, when it shuffles them.
    public static H5Dataset Compressed<T>(T[] list) =>
        new(list, [(uint)Math.Min(list.Length, ListTile)],
            datasetCreation: new(Filters: typeof(T) == typeof(string) ? [Deflate] : Gzip));
}
