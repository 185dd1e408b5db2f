using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>Undoes what was done to a dataset's tiles: shuffling, gzip or LZF, and a checksum.</summary>
internal sealed class Filters
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, Lzf = 32000;

    private readonly List<(int Id, long Parameter)> _steps = [];

    public Filters(ObjectHeader header, int elementBytes)
    {
        if (header.Find(MessageKind.Filters) is not { } fields) return;
        var (version, count) = (fields.Byte(), fields.Byte());
        fields.Require(version is 1 or 2);
        for (fields.Skip(version == 1 ? 6 : 0); _steps.Count < count;)
        {
            var id = fields.UInt16();
            var nameBytes = version == 1 || id > byte.MaxValue ? fields.UInt16() : 0;
            var parameters = fields.Skip(2).UInt16();
            var values = fields.Skip(nameBytes).Part(Fields.Padded(4 * parameters, version == 1 ? 8 : 1));
            if (id is not (Deflate or Shuffle or Fletcher32 or Lzf)) throw header.File.Unsupported(header.What, Name(id));
            // Strings of variable length may name the shuffle without its element size, and every tile then skips it.
            _steps.Add((id, id == Shuffle && parameters > 0 ? values.UInt32() : 0));
            fields.Require(_steps[^1].Parameter == 0 || _steps[^1].Parameter == elementBytes || elementBytes > sizeof(long));
        }
        if (_steps.CountBy(step => step.Id == Lzf ? Deflate : step.Id).Any(kind => kind.Value > 1))
            throw header.File.Unsupported(header.What, "two rounds of one filter");
    }

    /// <summary>The most that a tile can have shrunk, which is deflate's limit.</summary>
    public int BestRatio => _steps.Exists(step => step.Id is Deflate or Lzf) ? 1032 : 1;

    /// <summary>False unless the stored bytes are sound and fill the tile exactly.</summary>
    public bool TryDecode(ArraySegment<byte> stored, long skipped, Span<byte> tile)
    {
        var pending = _steps.Where((_, step) => (skipped >> step & 1) == 0).ToList();
        var rented = new List<byte[]>();
        try
        {
            for (var step = pending.Count - 1; step >= 0; step--)
            {
                var (id, parameter) = pending[step];
                if (id == Fletcher32)
                {
                    if (stored.Count < sizeof(uint)) return false;
                    var sum = BinaryPrimitives.ReadUInt32LittleEndian(stored[^sizeof(uint)..]);
                    if (!Checksums.MatchesFletcher32(stored = stored[..^sizeof(uint)], sum)) return false;
                    continue;
                }

                var size = id == Shuffle ? stored.Count
                    : tile.Length + (pending.FindIndex(0, step, earlier => earlier.Id == Fletcher32) < 0 ? 0 : sizeof(uint));
                if (step == 0) return size == tile.Length && TryUndo(id, parameter, stored, tile);
                rented.Add(ArrayPool<byte>.Shared.Rent(size));
                if (!TryUndo(id, parameter, stored, rented[^1].AsSpan(0, size))) return false;
                stored = new(rented[^1], 0, size);
            }
            return stored.Count == tile.Length && stored.AsSpan().TryCopyTo(tile);
        }
        finally
        {
            foreach (var buffer in rented) ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static bool TryUndo(int id, long parameter, ArraySegment<byte> from, Span<byte> to) => id switch
    {
        Deflate => TryInflate(from, to),
        Lzf => TryExpandLzf(from, to),
        _ => ByteShuffle.TryUndo(from, parameter, to),
    };

    private static bool TryInflate(ArraySegment<byte> from, Span<byte> to)
    {
        using var stream = new ZLibStream(new MemoryStream(from.Array!, from.Offset, from.Count), CompressionMode.Decompress);
        try
        {
            // Asking for one more byte makes zlib compare its checksum.
            return stream.ReadAtLeast(to, to.Length, throwOnEndOfStream: false) == to.Length && stream.ReadByte() < 0;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }

    // A control byte below 32 precedes a run of literals. Otherwise it holds the length and the distance of a repeat.
    private static bool TryExpandLzf(ReadOnlySpan<byte> from, Span<byte> to)
    {
        int read = 0, written = 0;
        while (read < from.Length - 1)
        {
            int control = from[read++], length = control >> 5;
            if (length == 0)
            {
                length = control + 1;
                if (length > from.Length - read || !from.Slice(read, length).TryCopyTo(to[written..])) return false;
                (read, written) = (read + length, written + length);
                continue;
            }

            length += 2 + (length == 7 ? from[read++] : 0);
            if (read == from.Length) return false;
            var source = written - ((control & 31) << 8 | from[read++]) - 1;
            if (source < 0 || length > to.Length - written) return false;
            // A repeat may overlap itself.
            for (var end = written + length; written < end;) to[written++] = to[source++];
        }
        return read == from.Length && written == to.Length;
    }

    private static string Name(int id) => id switch
    {
        4 => "szip compression",
        5 => "the n-bit filter",
        6 => "the scale-offset filter",
        307 => "bzip2 compression",
        32001 or 32026 => "Blosc compression",
        32004 => "LZ4 compression",
        32015 => "Zstandard compression",
        _ => $"HDF5 filter {id}",
    };
}
