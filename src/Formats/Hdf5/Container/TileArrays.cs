namespace ScClust.Formats.Hdf5.Container;

/// <summary>Lists the entries of the two indexes of tiles that are arrays, each with its place.</summary>
internal static class TileArrays
{
    private const int MostBits = 40;

    public static IEnumerable<(long Place, Fields Entry)> Fixed(HdfFile file, long address, string what)
    {
        var header = file.Read(address, 12 + file.LengthBytes + file.AddressBytes, what).Expect("FAHD"u8).Checked().Skip(1);
        var (entryBytes, pageBits, count, block) = (header.Byte(), header.Byte(), header.Length(), header.Address());
        if (block == HdfFile.Nowhere) return [];
        header.Require(entryBytes > 0 && pageBits <= MostBits && count <= file.Length);

        var paging = new Paging(file, what, entryBytes, 1L << pageBits);
        var (prefixBytes, pages) = (6 + file.AddressBytes, paging.Pages(count));
        var size = prefixBytes + (pages > 0 ? (pages + 7) / 8 : count * entryBytes) + sizeof(uint);
        var content = file.Read(block, size, what).Expect("FADB"u8).Checked().Skip(1 + file.AddressBytes);
        return pages > 0 ? paging.Paged(block + size, 0, count, content, 0) : paging.Entries(content, 0, count);
    }

    public static IEnumerable<(long Place, Fields Entry)> Extensible(HdfFile file, long address, string what)
    {
        var header = file.Read(address, 16 + 6 * file.LengthBytes + file.AddressBytes, what).Expect("EAHD"u8).Checked().Skip(1);
        var (entryBytes, placeBits, inIndex) = (header.Byte(), header.Byte(), header.Byte());
        var (fewestEntries, fewestBlocks, pageBits) = (header.Byte(), header.Byte(), header.Byte());
        var root = header.Skip(6 * file.LengthBytes).Address();
        if (root == HdfFile.Nowhere) yield break;
        header.Require(entryBytes > 0 && Math.Max(placeBits, pageBits) <= MostBits && fewestEntries > 0 && fewestBlocks > 0);

        // Blocks come in generations that double in turn their size and their number. The index points at the blocks of the
        // first generations, and at a list of blocks for each later one.
        var (generations, direct) = (1 + placeBits - int.Log2(fewestEntries), 2 * int.Log2(fewestBlocks));
        var paging = new Paging(file, what, entryBytes, 1L << pageBits);
        var placeBytes = (placeBits + 7) / 8;
        var pointers = 2 * (fewestBlocks - 1) + generations - direct;
        var index = Read(root, "EAIB"u8, 0, inIndex * entryBytes + pointers * file.AddressBytes);
        foreach (var entry in paging.Entries(index, 0, inIndex)) yield return entry;

        long first = inIndex;
        var seen = new HashSet<long>();
        for (var generation = 0; generation < generations; generation++)
        {
            var (blocks, count) = (1L << (generation / 2), (long)fewestEntries << ((generation + 1) / 2));
            var pages = paging.Pages(count);
            var bitmapBytes = generation < direct ? 0 : blocks * ((pages + 7) / 8);
            var list = generation < direct ? index : ReadList(index.Address(), bitmapBytes + blocks * file.AddressBytes);
            var bitmap = list?.Part(bitmapBytes);
            for (long i = 0; list is not null && i < blocks; i++)
            {
                var block = list.Address();
                if (block == HdfFile.Nowhere) continue;
                list.Require(seen.Add(block));
                var content = Read(block, "EADB"u8, placeBytes, pages > 0 ? 0 : count * entryBytes);
                var entries = pages > 0
                    ? paging.Paged(block + Overhead(placeBytes), first + i * count, count, bitmap!, i * pages)
                    : paging.Entries(content, first + i * count, count);
                foreach (var entry in entries) yield return entry;
            }
            first += blocks * count;
        }

        int Overhead(int extra) => 10 + file.AddressBytes + extra;

        Fields? ReadList(long at, long size) => at == HdfFile.Nowhere ? null : Read(at, "EASB"u8, placeBytes, size);

        Fields Read(long at, ReadOnlySpan<byte> signature, int extra, long size) =>
            file.Read(at, Overhead(extra) + size, what).Expect(signature).Checked().Skip(1 + file.AddressBytes + extra);
    }

    /// <summary>A large block is split into pages, each with a checksum, and a bitmap says which were written.</summary>
    private sealed class Paging(HdfFile file, string what, int entryBytes, long pageEntries)
    {
        public long Pages(long count) => count > pageEntries ? (count + pageEntries - 1) / pageEntries : 0;

        public IEnumerable<(long, Fields)> Entries(Fields content, long first, long count)
        {
            for (long i = 0; i < count; i++) yield return (first + i, content.Part(entryBytes));
        }

        public IEnumerable<(long, Fields)> Paged(long address, long first, long count, Fields bitmap, long firstBit)
        {
            for (long page = 0, bit = firstBit; page < Pages(count); page++, bit++)
            {
                if ((bitmap.Restart().Skip(bitmap.Position + bit / 8).Byte() & (0x80 >> (int)(bit % 8))) == 0) continue;
                var length = Math.Min(pageEntries, count - page * pageEntries);
                var start = address + page * (pageEntries * entryBytes + sizeof(uint));
                var content = file.Read(start, length * entryBytes + sizeof(uint), what).Checked();
                foreach (var entry in Entries(content, first + page * pageEntries, length)) yield return entry;
            }
        }
    }
}
