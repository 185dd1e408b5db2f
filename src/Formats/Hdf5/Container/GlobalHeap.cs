namespace ScClust.Formats.Hdf5.Container;

/// <summary>Fetches the strings of variable length of one array.</summary>
internal sealed class GlobalHeap(HdfFile file, string what)
{
    private const long CachedBytes = 32 << 20;

    private readonly Dictionary<long, Dictionary<long, ReadOnlyMemory<byte>>> _collections = [];
    private long _cached, _fetched;

    /// <param name="pointer">The element as the array stores it.</param>
    public ReadOnlySpan<byte> Get(ReadOnlyMemory<byte> pointer)
    {
        var fields = new Fields(file, pointer, what);
        var (length, address, index) = (fields.UInt32(), fields.Address(), fields.UInt32());
        if (length == 0) return [];
        if (!_collections.TryGetValue(address, out var objects)) objects = Load(address);
        // These strings are never compressed, so all of them together fit in the file.
        fields.Require(objects.TryGetValue(index, out var text) && text.Length == length && (_fetched += length) <= file.Length);
        return text.Span;
    }

    private Dictionary<long, ReadOnlyMemory<byte>> Load(long address)
    {
        const int HeaderBytes = 16;
        var size = file.Read(address, HeaderBytes, what).Expect("GCOL"u8, 1).Skip(3).Length();
        var fields = file.Read(address, size, what).Skip(HeaderBytes);
        if ((_cached += size) > CachedBytes)
        {
            _collections.Clear();
            _cached = size;
        }

        var objects = _collections[address] = [];
        while (fields.Remaining >= HeaderBytes && fields.Part(HeaderBytes) is var header && header.UInt16() is > 0 and var index)
        {
            var length = header.Skip(6).Length();
            fields.Require(objects.TryAdd(index, fields.Bytes(length)));
            fields.Skip(Math.Min(Fields.Padded(length, 8) - length, fields.Remaining));
        }
        return objects;
    }
}
