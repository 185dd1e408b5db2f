using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5.Matrices;

/// <summary>A group of data, indices and indptr: compressed sparse rows or columns.</summary>
internal sealed class SparseGroup : StoredMatrix
{
    private const int SmallestSlice = 1 << 16, LargestSlice = 1 << 19;

    private readonly HdfArray _values, _indices;
    private readonly long[] _offsets;

    public SparseGroup(HdfNode group, long[] shape, bool byRows, bool cellsInRows)
        : base(group.File, group.What, shape, cellsInRows)
    {
        (_values, _indices) = (group["data"].AsArray().AsNumberList(), group["indices"].AsArray().AsNumberList());
        (IsInCellOrder, Encoding) = (byRows == cellsInRows, $"{(byRows ? "CSR" : "CSC")}, {_values.Type.NumberName}");
        var (pointers, lines) = (group["indptr"].AsArray(), IsInCellOrder ? Cells : Features);
        if (pointers.Count != lines + 1)
            throw Broken($"has {lines:N0} {(byRows ? "rows" : "columns")}, but {pointers.Count:N0} items in its indptr");
        if (_values.Count != _indices.Count) throw Broken($"has {_values.Count:N0} values, but {_indices.Count:N0} indices");

        _offsets = pointers.Numbers<long>();
        for (var line = 0; line < lines; line++)
            if (_offsets[line + 1] < _offsets[line]) throw Broken($"has an indptr that falls after item {line + 1:N0}");
        if (_offsets[0] != 0 || _offsets[^1] != _values.Count)
            throw Broken($"has {_values.Count:N0} values, but its indptr runs from {_offsets[0]:N0} to {_offsets[^1]:N0}");
    }

    public override string Encoding { get; }

    public override long? EntryCount => _values.Count;

    protected override bool IsInCellOrder { get; }

    /// <summary>Fills a batch with the entries from the given one on.</summary>
    public void Read(long first, int count, EntryBatch batch) => Read(first, count, batch, new(_values), new(_indices));

    protected override IEnumerable<Action<EntryBatch>> Slices()
    {
        // Slices of whole tiles let threads inflate side by side.
        var tile = Math.Max(_values.TileRows, _indices.TileRows);
        var step = Math.Min((SmallestSlice + tile - 1) / tile * tile, LargestSlice);
        TileReader values = new(_values), indices = new(_indices);
        for (long next = 0; next < _values.Count; next += step)
        {
            var first = next;
            yield return batch => Read(first, (int)Math.Min(step, _values.Count - first), batch, values, indices);
        }
    }

    private void Read(long first, int count, EntryBatch batch, TileReader values, TileReader indices)
    {
        batch.Reset(count);
        batch.Count = count;
        var (within, lines, limit) = IsInCellOrder ? (batch.Rows, batch.Cells, Features) : (batch.Cells, batch.Rows, Cells);
        indices.Prepare(new(first, count, 0, 1));
        values.Prepare(new(first, count, 0, 1));
        indices.Read(first, within.AsMemory(0, count));
        values.Read(first, batch.Values.AsMemory(0, count));
        if (within.AsSpan(0, count).IndexOfAnyExceptInRange(0, limit - 1) is >= 0 and var bad)
            throw Broken($"has an index outside 0 to {limit - 1:N0} at entry {first + bad + 1:N0}");

        var line = Array.BinarySearch(_offsets, first);
        line = line < 0 ? ~line - 1 : line;
        for (var start = 0; start < count; line++)
        {
            var end = (int)Math.Min(_offsets[line + 1] - first, count);
            lines.AsSpan(start..end).Fill(line);
            start = end;
        }
    }

    private InputException Broken(string predicate) => Fault($"{predicate}. {InputFile.FetchAgain}");
}
