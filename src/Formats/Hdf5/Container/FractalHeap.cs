namespace ScClust.Formats.Hdf5.Container;

/// <summary>Where newer files keep the links and attributes of an object that has more than a few.</summary>
internal sealed class FractalHeap
{
    private readonly HdfFile _file;
    private readonly string _what;
    private readonly long _hugeObjects, _firstBlockBytes, _largestBlockBytes, _root;
    private readonly int _width, _offsetBytes, _lengthBytes, _rootRows;
    private readonly bool _hasChecksums;
    private readonly Dictionary<long, Fields> _blocks = [];

    public FractalHeap(HdfFile file, long address, string what)
    {
        (_file, _what) = (file, what);
        var header = file.Read(address, 26 + 12 * file.LengthBytes + 3 * file.AddressBytes, what).Expect("FRHP"u8);
        if (header.Skip(2).UInt16() != 0) throw file.Unsupported(what, "a compressed list of members");
        header = header.Checked();
        _hasChecksums = (header.Byte() & 2) != 0;
        var largestObject = header.UInt32();
        _hugeObjects = header.Skip(file.LengthBytes).Address();
        _width = header.Skip(9 * file.LengthBytes + file.AddressBytes).UInt16();
        (_firstBlockBytes, _largestBlockBytes, _offsetBytes) = (header.Length(), header.Length(), (header.UInt16() + 7) / 8);
        (_root, _rootRows) = (header.Skip(2).Address(), header.UInt16());
        header.Require(_width > 0 && _firstBlockBytes is > 0 and <= int.MaxValue && _largestBlockBytes >= _firstBlockBytes);
        _lengthBytes = Math.Min(((int)long.Log2(_largestBlockBytes) + 7) / 8, Fields.BytesFor(largestObject));
    }

    private int PrefixBytes => 5 + _file.AddressBytes + _offsetBytes;

    public Fields Get(Fields id)
    {
        const int Managed = 0, Huge = 1, Tiny = 2;
        var first = id.Byte();
        return (first >> 4) switch
        {
            Managed => Find(id.Number(_offsetBytes)).Part(id.Number(_lengthBytes)),
            Huge => FindHuge(id.Number(id.Remaining)),
            Tiny => id.Part((first & 0x0F) + 1),
            _ => throw _file.Damaged(_what),
        };
    }

    // Blocks stand in rows that double in size. A block that is too large to hold objects is such a table itself.
    private Fields Find(long offset)
    {
        var (address, rows, size) = (_root, _rootRows, _firstBlockBytes);
        while (rows > 0)
        {
            var table = _file.Read(address, PrefixBytes + (long)rows * _width * _file.AddressBytes + sizeof(uint), _what);
            var firstRowBytes = _firstBlockBytes * _width;
            var row = offset < firstRowBytes ? 0 : (int)long.Log2(offset / firstRowBytes) + 1;
            table.Require(row < rows);
            size = _firstBlockBytes << Math.Max(row - 1, 0);
            offset -= row == 0 ? 0 : size * _width;
            address = table.Expect("FHIB"u8).Skip(PrefixBytes - table.Position).Checked()
                .Skip((row * _width + offset / size) * _file.AddressBytes).Address();
            offset %= size;
            rows = size <= _largestBlockBytes ? 0 : (int)long.Log2(size / firstRowBytes) + 1;
            table.Require(rows <= row);
        }
        if (!_blocks.TryGetValue(address, out var block)) _blocks[address] = block = ReadBlock(address, size);
        return block.Restart().Skip(offset);
    }

    private Fields ReadBlock(long address, long size)
    {
        var block = _file.Read(address, size, _what).Expect("FHDB"u8);
        if (!_hasChecksums) return block;
        var sum = block.Restart().Skip(PrefixBytes).UInt32();
        var bytes = block.Restart().Bytes(size).ToArray();
        bytes.AsSpan(PrefixBytes, sizeof(uint)).Clear();
        block.Require(Checksums.Lookup3(bytes) == sum);
        return block;
    }

    private Fields FindHuge(long key)
    {
        foreach (var record in BTrees.Version2(_file, _hugeObjects, _what))
        {
            var (address, size) = (record.Address(), record.Length());
            if (record.Length() == key) return _file.Read(address, size, _what);
        }
        throw _file.Damaged(_what);
    }
}
