using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>A rectangle of an array.</summary>
internal readonly record struct Region(long Row, long Rows, long Column, long Columns)
{
    public long Count => Rows * Columns;

    public Region Intersect(Region other)
    {
        var (row, column) = (Math.Max(Row, other.Row), Math.Max(Column, other.Column));
        return new(
            row, Math.Min(Row + Rows, other.Row + other.Rows) - row,
            column, Math.Min(Column + Columns, other.Column + other.Columns) - column);
    }
}

/// <summary>
/// One pass over an array, in regions that do not overlap, on any number of threads. A tile is decoded once, by the first
/// thread that needs it, and is dropped when its last element has been read.
/// </summary>
internal sealed class TileReader(HdfArray array)
{
    private readonly ConcurrentDictionary<long, Tile> _open = [];

    /// <summary>Takes elements that follow each other along a row, or down a list, with the place of the first.</summary>
    public delegate void RunVisitor(ReadOnlyMemory<byte> run, long row, long column);

    /// <summary>The part of the array that a tile holds.</summary>
    public static Region RegionOf(HdfArray array, long tile)
    {
        var (down, across) = Math.DivRem(tile, array.Storage.TilesAcross);
        return new Region(down * array.TileRows, array.TileRows, across * array.TileColumns, array.TileColumns)
            .Intersect(new(0, array.Rows, 0, array.Columns));
    }

    /// <summary>Decodes the tiles that no other thread is at, so that threads share the work and do not queue for it.</summary>
    public void Prepare(Region region)
    {
        foreach (var index in TilesOf(region))
        {
            var tile = Open(index);
            if (!tile.Gate.TryEnter()) continue;
            try
            {
                Decode(index, tile);
            }
            catch (InputException)
            {
                // Visit meets the fault again, in an order that does not depend on threads.
            }
            finally
            {
                tile.Gate.Exit();
            }
        }
    }

    /// <summary>Visits what was written of a region, tile by tile.</summary>
    public void Visit(Region region, RunVisitor visit)
    {
        var (size, rowBytes) = (array.Type.Size, array.Storage.TileColumns * array.Storage.ElementBytes);
        foreach (var index in TilesOf(region))
        {
            var (tile, whole) = (Open(index), RegionOf(array, index));
            byte[] bytes;
            lock (tile.Gate) bytes = Decode(index, tile);

            var part = region.Intersect(whole);
            var start = (int)((part.Row - whole.Row) * rowBytes + (part.Column - whole.Column) * size) + array.Offset;
            var (runs, length) = array.Columns == 1 && rowBytes == size ? (1, part.Rows) : (part.Rows, part.Columns);
            for (var run = 0; run < runs; run++)
                visit(bytes.AsMemory(start + run * rowBytes, (int)length * size), part.Row + run, part.Column);

            if (Interlocked.Add(ref tile.Visited, part.Count) < whole.Count) continue;
            _open.TryRemove(index, out _);
            ArrayPool<byte>.Shared.Return(bytes);
        }
    }

    /// <summary>Reads part of a list of numbers.</summary>
    public void Read<T>(long first, Memory<T> numbers) where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
        Visit(
            new(first, numbers.Length, 0, 1),
            (run, row, _) => Numbers.Convert(array.Type, run.Span, numbers.Span[(int)(row - first)..]));

    private Tile Open(long index) => _open.GetOrAdd(index, _ => new());

    private byte[] Decode(long index, Tile tile)
    {
        if (tile.Bytes is not null) return tile.Bytes;
        var bytes = ArrayPool<byte>.Shared.Rent(array.Storage.TileBytes);
        array.Storage.Read(index, bytes.AsSpan(0, array.Storage.TileBytes));
        return tile.Bytes = bytes;
    }

    private IEnumerable<long> TilesOf(Region region)
    {
        if (region.Count == 0) yield break;
        var (lastRow, lastColumn) = (region.Row + region.Rows - 1, region.Column + region.Columns - 1);
        for (var down = region.Row / array.TileRows; down <= lastRow / array.TileRows; down++)
            for (var across = region.Column / array.TileColumns; across <= lastColumn / array.TileColumns; across++)
                if (down * array.Storage.TilesAcross + across is var tile && array.Storage.Has(tile)) yield return tile;
    }

    private sealed class Tile
    {
        public readonly Lock Gate = new();
        public byte[]? Bytes;
        public long Visited;
    }
}
