using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Formats.Inputs;

/// <summary>
/// Puts entries in cell order within a memory budget. Half of it is a page for each chunk, which goes to a scratch file
/// whenever it fills; the other half takes a run of cells at a time, placed by their counts of entries.
/// </summary>
internal sealed class EntrySorter : IDisposable
{
    private const int SmallestPage = 64, LargestPage = 1 << 18;

    private readonly ChunkLayout _layout;
    private readonly string? _scratchFolder;
    private readonly int _rows, _pageEntries, _runEntries;
    private readonly int[] _entriesOfCell;
    private readonly Bucket[] _buckets;
    private FileStream? _scratch;
    private Entry[]? _readPage;

    public EntrySorter(ChunkLayout layout, int rows, ReadOptions options)
    {
        (_layout, _rows, _scratchFolder) = (layout, rows, options.ScratchFolder);
        var half = options.MemoryBytes / 2 / Unsafe.SizeOf<Entry>();
        _pageEntries = (int)Math.Clamp(half / layout.Count, SmallestPage, LargestPage);
        _runEntries = (int)Math.Clamp(half, rows, 1 << 28);
        _entriesOfCell = new int[layout.Cells];
        _buckets = [.. Enumerable.Range(0, layout.Count).Select(_ => new Bucket(_pageEntries))];
    }

    public void Add(EntryBatch batch)
    {
        var shift = int.Log2(_layout.CellsPerChunk);
        for (var i = 0; i < batch.Count; i++)
        {
            var cell = batch.Cells[i];
            if (++_entriesOfCell[cell] > _rows) throw new RepeatedEntryException(cell);
            var bucket = _buckets[cell >> shift];
            if (bucket.Count == _pageEntries) Spill(bucket);
            bucket.Page[bucket.Count++] = new(batch.Rows[i], cell, batch.Values[i]);
        }
    }

    /// <summary>All entries, in cell order and otherwise as added. Each batch lasts until the next is asked for.</summary>
    public IEnumerable<EntryBatch> Sorted()
    {
        var run = new EntryBatch();
        run.Reset((int)Math.Min(_runEntries, _entriesOfCell.Sum(count => (long)count)));
        var places = new int[_layout.CellsPerChunk];
        for (var chunk = 0; chunk < _buckets.Length; chunk++)
        {
            var end = _layout.Start(chunk) + _layout.Length(chunk);
            for (var cell = _layout.Start(chunk); cell < end;)
            {
                var first = cell;
                for (run.Count = 0; cell < end && run.Count + _entriesOfCell[cell] <= _runEntries; cell++)
                {
                    places[cell - first] = run.Count;
                    run.Count += _entriesOfCell[cell];
                }
                Gather(_buckets[chunk], first, places.AsSpan(0, cell - first), run);
                yield return run;
            }
        }
    }

    public void Dispose() => _scratch?.Dispose();

    private void Gather(Bucket bucket, int firstCell, Span<int> places, EntryBatch run)
    {
        foreach (var position in bucket.Spilled)
        {
            _readPage ??= new Entry[_pageEntries];
            _scratch!.Position = position;
            _scratch.ReadExactly(MemoryMarshal.AsBytes(_readPage.AsSpan()));
            Place(_readPage, firstCell, places, run);
        }
        Place(bucket.Page.AsSpan(0, bucket.Count), firstCell, places, run);
    }

    private static void Place(ReadOnlySpan<Entry> entries, int firstCell, Span<int> places, EntryBatch run)
    {
        foreach (var entry in entries)
        {
            if ((uint)(entry.Cell - firstCell) >= (uint)places.Length) continue;
            var place = places[entry.Cell - firstCell]++;
            (run.Rows[place], run.Cells[place], run.Values[place]) = entry;
        }
    }

    private void Spill(Bucket bucket)
    {
        _scratch ??= ScratchFile.Create(_scratchFolder);
        bucket.Spilled.Add(_scratch.Position);
        _scratch.Write(MemoryMarshal.AsBytes(bucket.Page.AsSpan()));
        bucket.Count = 0;
    }

    private readonly record struct Entry(int Row, int Cell, double Value);

    private sealed class Bucket(int entries)
    {
        public Entry[] Page { get; } = GC.AllocateUninitializedArray<Entry>(entries);

        public int Count { get; set; }

        public List<long> Spilled { get; } = [];
    }
}
