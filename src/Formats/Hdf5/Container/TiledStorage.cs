using System.Buffers;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>Where a tile is, and as a bit for each filter, which were not applied to it.</summary>
internal readonly record struct StoredTile(long Address, long Bytes, long SkippedFilters);

/// <summary>An array in tiles that may be compressed, found through one of HDF5's six kinds of index.</summary>
internal sealed class TiledStorage : Storage
{
    private const int Single = 1, Implicit = 2, FixedArray = 3, ExtensibleArray = 4, Tree = 5;

    private readonly Dictionary<long, StoredTile> _tiles = [];
    private readonly Filters _filters;
    private readonly long[] _maxShape;
    private readonly bool _edgesAreRaw;
    private long _storedBytes;

    public TiledStorage(ObjectHeader header, Fields layout, int version, Dataspace space, int elementBytes)
        : base(header.File, header.What, space, elementBytes)
    {
        (_filters, _maxShape) = (new(header, elementBytes), space.MaxShape);
        FillsWithZeros = header.Find(MessageKind.FillValue) is not { } fill || IsZero(fill);
        var flags = version > 3 ? layout.Byte() : 0;
        _edgesAreRaw = (flags & 1) != 0;
        layout.Require(Shape.Length > 0 && layout.Byte() == Shape.Length + 1);
        var (oldTree, sizeBytes) = version > 3 ? (HdfFile.Nowhere, layout.Byte()) : (layout.Address(), 4);
        var sizes = Array.ConvertAll(Shape, _ => layout.Number(sizeBytes));
        layout.Require(sizes.Min() > 0 && layout.Number(sizeBytes) == elementBytes);
        SetTile(sizes[0], sizes.ElementAtOrDefault(1));

        if (version > 3) ReadIndex(layout, flags);
        else if (oldTree != HdfFile.Nowhere) ReadOldTree(oldTree);
    }

    public override IEnumerable<long> Tiles => _tiles.Keys.Order();

    public override long TileCount => _tiles.Count;

    public override bool FillsWithZeros { get; }

    public override bool Has(long tile) => _tiles.ContainsKey(tile);

    public override void Read(long tile, Span<byte> bytes)
    {
        var stored = _tiles[tile];
        var buffer = ArrayPool<byte>.Shared.Rent((int)stored.Bytes);
        File.Read(stored.Address, buffer.AsSpan(0, (int)stored.Bytes), What);
        if (!_filters.TryDecode(new(buffer, 0, (int)stored.Bytes), stored.SkippedFilters, bytes)) throw File.Damaged(What);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static bool IsZero(Fields fill)
    {
        var isDefined = fill.Byte() < 3 ? fill.Skip(2).Byte() != 0 : (fill.Byte() & 0x20) != 0;
        return !isDefined || !fill.Bytes(fill.UInt32()).Span.ContainsAnyExcept((byte)0);
    }

    private void ReadOldTree(long root)
    {
        foreach (var (key, address) in BTrees.Version1(File, root, type: 1, 8 * (Shape.Length + 2), What))
        {
            var tile = new StoredTile(address, key.UInt32(), key.UInt32());
            var (row, column) = (key.Number(8), key.Number(8));
            key.Require(row % TileRows == 0 && column % TileColumns == 0);
            Add(row / TileRows, column / TileColumns, tile);
        }
    }

    private void ReadIndex(Fields layout, int flags)
    {
        var kind = layout.Byte();
        layout.Require(kind is >= Single and <= Tree);
        var (bytes, skipped) = kind == Single && (flags & 2) != 0 ? (layout.Length(), layout.UInt32()) : (TileBytes, 0);
        var address = layout.Skip(kind switch { FixedArray => 1, ExtensibleArray => 5, Tree => 6, _ => 0 }).Address();
        if (address == HdfFile.Nowhere) return;

        switch (kind)
        {
            case Single:
                Add(0, 0, new(address, bytes, skipped));
                break;
            case Implicit:
                for (long row = 0; row < TilesDown && Columns > 0; row++)
                    for (long column = 0; column < TilesAcross; column++)
                        Add(row, column, new(address + (row * MostTiles(1) + column) * bytes, bytes, 0));
                break;
            case Tree:
                foreach (var record in BTrees.Version2(File, address, What))
                {
                    var tile = ParseEntry(record.Part(record.Remaining - 8 * Shape.Length));
                    Add(record.Number(8), Shape.Length > 1 ? record.Number(8) : 0, tile);
                }
                break;
            default:
                // Places count through the shape that the array may grow to, with an unlimited dimension first.
                var isTurned = kind == ExtensibleArray && _maxShape is [_, < 0];
                var entries = kind == FixedArray ? TileArrays.Fixed(File, address, What)
                    : TileArrays.Extensible(File, address, What);
                foreach (var (place, entry) in entries)
                {
                    var (slow, fast) = Math.DivRem(place, MostTiles(isTurned ? 0 : 1));
                    Add(isTurned ? fast : slow, isTurned ? slow : fast, ParseEntry(entry));
                }
                break;
        }
    }

    private long MostTiles(int axis) =>
        Math.Max(_maxShape.ElementAtOrDefault(axis) - 1, 0) / (axis == 0 ? TileRows : TileColumns) + 1;

    private StoredTile ParseEntry(Fields entry) => entry.Remaining == File.AddressBytes
        ? new(entry.Address(), TileBytes, 0)
        : new(entry.Address(), entry.Number(entry.Remaining - sizeof(uint)), entry.UInt32());

    private void Add(long row, long column, StoredTile tile)
    {
        if (tile.Address == HdfFile.Nowhere) return;
        if (_edgesAreRaw && (row >= Rows / TileRows || column >= Columns / TileColumns)) tile = tile with { SkippedFilters = ~0 };
        File.CheckRange(tile.Address, tile.Bytes, What);
        // With these checks, an array can claim no more memory or time than its bytes in the file could inflate to.
        var isSound = row < TilesDown && column < TilesAcross && (_storedBytes += tile.Bytes) <= File.Length
            && tile.Bytes <= Array.MaxLength && TileBytes <= tile.Bytes * _filters.BestRatio;
        if (!isSound || !_tiles.TryAdd(row * TilesAcross + column, tile)) throw File.Damaged(What);
    }
}
