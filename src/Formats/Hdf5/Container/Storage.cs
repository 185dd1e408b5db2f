namespace ScClust.Formats.Hdf5.Container;

/// <summary>
/// The bytes of an array of up to two dimensions, as a grid of tiles that are numbered row by row. A tile is what HDF5 calls
/// a chunk; here that word is taken. A list is one column.
/// </summary>
internal abstract class Storage
{
    /// <summary>A tile is decoded whole, so this bounds the memory that a file can ask for at a stroke.</summary>
    public const int LargestTile = 1 << 30;

    protected Storage(HdfFile file, string what, Dataspace space, int elementBytes)
    {
        (File, What, Shape, ElementBytes) = (file, what, space.Shape, elementBytes);
        if (Shape.Length > 2) throw file.Fault($"{what} has {Shape.Length} dimensions. Choose a matrix or a list.");
        (Rows, Columns) = (Shape.Length > 0 ? Shape[0] : 1, Shape.Length > 1 ? Shape[1] : 1);
    }

    public HdfFile File { get; }

    public string What { get; }

    public long[] Shape { get; }

    public int ElementBytes { get; }

    public long Rows { get; }

    public long Columns { get; }

    public int TileRows { get; private set; }

    public int TileColumns { get; private set; }

    public int TileBytes => TileRows * TileColumns * ElementBytes;

    public long TilesDown => (Rows + TileRows - 1) / TileRows;

    public long TilesAcross => (Columns + TileColumns - 1) / TileColumns;

    /// <summary>The tiles that were written, ascending.</summary>
    public virtual IEnumerable<long> Tiles
    {
        get
        {
            for (long tile = 0; tile < TileCount; tile++) yield return tile;
        }
    }

    public virtual long TileCount => TilesDown * TilesAcross;

    public bool IsComplete => TileCount == TilesDown * TilesAcross;

    /// <summary>Whether tiles that were never written stand for zeros.</summary>
    public virtual bool FillsWithZeros => true;

    public virtual bool Has(long tile) => true;

    /// <summary>Decodes a tile that was written into a buffer of <see cref="TileBytes"/>. Safe on several threads.</summary>
    public abstract void Read(long tile, Span<byte> bytes);

    public static Storage Parse(ObjectHeader header, int elementBytes)
    {
        const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3;
        var (file, what, layout) = (header.File, header.What, header.Get(MessageKind.Layout));
        var (space, version, kind) = (Dataspace.Parse(header.Get(MessageKind.Dataspace)), layout.Byte(), layout.Byte());
        if (version is < 3 or > 5) throw file.Unsupported(what, $"version {version} of the data layout");
        if (kind == Virtual || header.Find(MessageKind.ExternalFiles) is not null) throw file.Elsewhere(what);
        return kind switch
        {
            Compact => new InlineStorage(file, what, space, elementBytes, layout.Bytes(layout.UInt16())),
            Contiguous => new ContiguousStorage(layout, space, elementBytes),
            Chunked => new TiledStorage(header, layout, version, space, elementBytes),
            _ => throw file.Damaged(what),
        };
    }

    protected void SetTile(long rows, long columns)
    {
        var bytes = (double)Math.Max(rows, 1) * Math.Max(columns, 1) * ElementBytes;
        if (bytes > LargestTile)
        {
            throw File.Fault(
                $"{What} is stored in pieces of {bytes:N0} bytes; the limit is {LargestTile:N0}. "
                + "Save the file again with smaller HDF5 chunks.");
        }
        (TileRows, TileColumns) = ((int)Math.Max(rows, 1), (int)Math.Max(columns, 1));
    }
}

/// <summary>An attribute, or a small array kept in its own header.</summary>
internal sealed class InlineStorage : Storage
{
    private readonly ReadOnlyMemory<byte> _bytes;

    public InlineStorage(HdfFile file, string what, Dataspace space, int elementBytes, ReadOnlyMemory<byte> bytes)
        : base(file, what, space, elementBytes)
    {
        if (Rows * Columns > bytes.Length / elementBytes) throw file.Damaged(what);
        SetTile(Rows, Columns);
        _bytes = bytes;
    }

    public override void Read(long tile, Span<byte> bytes) => _bytes.Span[..bytes.Length].CopyTo(bytes);
}

/// <summary>An array in one piece, which is read some whole rows at a time.</summary>
internal sealed class ContiguousStorage : Storage
{
    private const int UsualTile = 1 << 18;

    private readonly long _address, _size;

    public ContiguousStorage(Fields layout, Dataspace space, int elementBytes)
        : base(layout.File, layout.What, space, elementBytes)
    {
        (_address, _size) = (layout.Address(), layout.Length());
        SetTile(Math.Min(Rows, UsualTile / elementBytes / Math.Max(Columns, 1)), Columns);
        if (Rows * Columns == 0) return;
        if (_address == HdfFile.Nowhere) throw File.Fault($"{What} was never written. Export the file again.");
        layout.Require(_size == (Int128)Rows * Columns * elementBytes);
        File.CheckRange(_address, _size, What);
    }

    public override void Read(long tile, Span<byte> bytes) =>
        File.Read(_address + tile * TileBytes, bytes[..(int)Math.Min(TileBytes, _size - tile * TileBytes)], What);
}
