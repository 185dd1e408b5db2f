using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>
/// Puts entries in cell order within a memory budget. Half of it is a page for each bucket of cells, which goes to a scratch file
/// whenever it fills; the other half takes a run of cells at a time, placed by their counts of entries.
/// </summary>
internal sealed class EntrySorter : IDisposable
{
    // A page of 12 bytes an entry stays off the large object heap, and all pages' ends stay in the cache.
    private const int SmallestPage = 64, LargestPage = 1 << 12, FewBuckets = 512;

    // A small bucket is sorted within the cache, and one that exceeds a run is read again. A key has 8 bits beside any row.
    private const int FewestCellBits = 8, MostCellBits = 12;

    private readonly string? _scratchFolder;
    private readonly int _rows, _cellBits, _pageEntries, _runEntries;
    private readonly int[] _entriesOfCell;
    private readonly Bucket[] _buckets;
    private readonly Bucket _read;
    private readonly byte[] _bytes;
    private FileStream? _scratch;

    public EntrySorter(int cells, int rows, ReadOptions options)
    {
        (_rows, _scratchFolder, _entriesOfCell) = (rows, options.ScratchFolder, new int[cells]);
        _cellBits = Math.Clamp(
            int.Log2(cells / FewBuckets) + 1, FewestCellBits, Math.Min(MostCellBits, BitOperations.LeadingZeroCount((uint)rows)));
        var (buckets, half) = (((cells - 1) >> _cellBits) + 1, options.MemoryBytes / 2);
        _pageEntries = (int)Math.Clamp(half / (sizeof(uint) + sizeof(double)) / buckets, SmallestPage, LargestPage);
        _runEntries = (int)Math.Clamp(half / (2 * sizeof(int) + sizeof(double)), rows, 1 << 28);
        _buckets = [.. Enumerable.Range(0, buckets).Select(_ => new Bucket(_pageEntries))];
        (_read, _bytes) = (new(_pageEntries), new byte[_pageEntries * (sizeof(uint) + sizeof(double))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(EntryBatch batch)
    {
        ReadOnlySpan<int> cells = batch.Cells.AsSpan(0, batch.Count), rows = batch.Rows.AsSpan(0, cells.Length);
        ReadOnlySpan<double> values = batch.Values.AsSpan(0, cells.Length);
        var (entriesOfCell, buckets, bits, most) = (_entriesOfCell, _buckets, _cellBits, _rows);
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = cells[i];
            if (++entriesOfCell[cell] > most) throw new RepeatedEntryException(cell);
            var bucket = buckets[cell >> bits];
            var at = bucket.Count++;
            bucket.Keys[at] = (uint)(rows[i] << bits | cell & ((1 << bits) - 1));
            bucket.Values[at] = values[i];
            if (at + 1 == bucket.Keys.Length) Spill(bucket);
        }
    }

    /// <summary>All entries, in cell order and otherwise as added. Each batch lasts until the next is asked for.</summary>
    public IEnumerable<EntryBatch> Sorted()
    {
        var (run, places) = (new EntryBatch(), new int[1 << _cellBits]);
        for (var cell = 0; cell < _entriesOfCell.Length;)
        {
            var (first, count) = (cell, 0);
            var end = Math.Min((first | (places.Length - 1)) + 1, _entriesOfCell.Length);
            for (; cell < end && count + _entriesOfCell[cell] <= _runEntries; count += _entriesOfCell[cell++])
                places[cell - first] = count;
            run.Reset(count);
            run.Count = count;
            for (var own = first; own < cell; own++) Array.Fill(run.Cells, own, places[own - first], _entriesOfCell[own]);

            var bucket = _buckets[first >> _cellBits];
            foreach (var page in bucket.Spilled) Place(ReadPage(page), first, places.AsSpan(0, cell - first), run);
            Place(bucket, first, places.AsSpan(0, cell - first), run);
            yield return run;
        }
    }

    public void Dispose() => _scratch?.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(Bucket page, int firstCell, Span<int> places, EntryBatch run)
    {
        ReadOnlySpan<uint> keys = page.Keys.AsSpan(0, page.Count);
        ReadOnlySpan<double> given = page.Values.AsSpan(0, keys.Length);
        var (rows, values, bits, mask) = (run.Rows, run.Values, _cellBits, (1 << _cellBits) - 1);
        for (var i = 0; i < keys.Length; i++)
        {
            var cell = ((int)keys[i] & mask) - (firstCell & mask);
            if ((uint)cell >= (uint)places.Length) continue;
            var place = places[cell]++;
            (rows[place], values[place]) = ((int)(keys[i] >> bits), given[i]);
        }
    }

    // The time goes on the file's bytes, so values are written in the narrowest type that holds them.
    private void Spill(Bucket bucket)
    {
        var type = Narrowing.NarrowestType(bucket.Values);
        var values = type switch
        {
            TypeCode.Byte => Narrowing.To<byte>(bucket.Values),
            TypeCode.UInt16 => MemoryMarshal.AsBytes(Narrowing.To<ushort>(bucket.Values).AsSpan()),
            TypeCode.Single => MemoryMarshal.AsBytes(Narrowing.To<float>(bucket.Values).AsSpan()),
            _ => MemoryMarshal.AsBytes(bucket.Values.AsSpan()),
        };
        var keys = MemoryMarshal.AsBytes(bucket.Keys.AsSpan());
        keys.CopyTo(_bytes);
        values.CopyTo(_bytes.AsSpan(keys.Length));
        _scratch ??= ScratchFile.Create(_scratchFolder);
        bucket.Spilled.Add(new(_scratch.Position, keys.Length + values.Length, type));
        _scratch.Write(_bytes, 0, keys.Length + values.Length);
        bucket.Count = 0;
    }

    private Bucket ReadPage(SpilledPage page)
    {
        _scratch!.Position = page.Position;
        _scratch.ReadExactly(_bytes, 0, page.Bytes);
        Buffer.BlockCopy(_bytes, 0, _read.Keys, 0, _pageEntries * sizeof(uint));
        ReadOnlySpan<byte> values = _bytes.AsSpan((_pageEntries * sizeof(uint))..page.Bytes);
        if (page.Values == TypeCode.Byte) Widen<byte>(values);
        else if (page.Values == TypeCode.UInt16) Widen<ushort>(values);
        else if (page.Values == TypeCode.Single) Widen<float>(values);
        else Widen<double>(values);
        _read.Count = _pageEntries;
        return _read;
    }

    private void Widen<T>(ReadOnlySpan<byte> values) where T : unmanaged, INumberBase<T> =>
        TensorPrimitives.ConvertTruncating<T, double>(MemoryMarshal.Cast<byte, T>(values), _read.Values);

    private readonly record struct SpilledPage(long Position, int Bytes, TypeCode Values);

    private sealed class Bucket(int entries)
    {
        /// <summary>Each entry's row, above the low bits of its cell.</summary>
        public uint[] Keys { get; } = GC.AllocateUninitializedArray<uint>(entries);

        public double[] Values { get; } = GC.AllocateUninitializedArray<double>(entries);

        public int Count { get; set; }

        public List<SpilledPage> Spilled { get; } = [];
    }
}
