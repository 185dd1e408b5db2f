using System.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>
/// Turns entries in cell order, with rows in any order, into chunks. Columns are packed a slice at a time, because a whole
/// chunk of unpacked entries would take four times the memory and leave the cache.
/// </summary>
internal sealed class ChunkBuilder
{
    // Keeps a packed slice off the large object heap, where it would linger.
    private const int SliceEntries = 1 << 13;

    private readonly ChunkLayout _layout;
    private readonly int _inputRows, _keptRows;
    private readonly int[]? _rowMap;
    private readonly Action<int, PackedColumns> _sink;
    private readonly PackedSlices _slices;
    private readonly List<int> _offsets = [0];
    private int[] _rows = new int[2 * SliceEntries];
    private double[] _values = new double[2 * SliceEntries];
    private int _count, _cell, _chunk;

    /// <param name="layout">The chunks to make.</param>
    /// <param name="rowMap">For each input row its row in the chunks, or -1 to leave it out. Rows that meet are summed.</param>
    /// <param name="sink">Takes each chunk.</param>
    public ChunkBuilder(ChunkLayout layout, int[] rowMap, Action<int, PackedColumns> sink)
    {
        (_layout, _sink, _inputRows, _keptRows) = (layout, sink, rowMap.Length, rowMap.DefaultIfEmpty(-1).Max() + 1);
        _rowMap = rowMap.Index().All(row => row.Item == row.Index) ? null : rowMap;
        _slices = new(_keptRows);
    }

    /// <summary>Adds the entries, unless they break the order of cells.</summary>
    public bool TryAdd(EntryBatch batch)
    {
        var cells = batch.Cells.AsSpan(0, batch.Count);
        if (cells.IsEmpty) return true;
        if (cells[0] < _cell || !Ascends(cells, 0)) return false;

        for (int start = 0, length; start < cells.Length; start += length)
        {
            while (_cell < cells[start]) EndColumn();
            length = cells[start..].IndexOfAnyExcept(_cell);
            if (length < 0) length = cells.Length - start;
            if (_count - _offsets[^1] + length > _inputRows) throw new RepeatedEntryException(_cell);
            if (_count + length > _rows.Length)
            {
                Array.Resize(ref _rows, 2 * (_count + length));
                Array.Resize(ref _values, _rows.Length);
            }
            Array.Copy(batch.Rows, start, _rows, _count, length);
            Array.Copy(batch.Values, start, _values, _count, length);
            _count += length;
        }
        return true;
    }

    /// <summary>Hands over the remaining chunks.</summary>
    public void Finish()
    {
        while (_cell < _layout.Cells) EndColumn();
    }

    private void EndColumn()
    {
        var start = _offsets[^1];
        var rows = _rows.AsSpan(start.._count);
        var values = _values.AsSpan(start.._count);
        if (!Ascends(rows, 1))
        {
            // Cell Ranger 3 writes rows descending.
            rows.Reverse();
            values.Reverse();
            if (!Ascends(rows, 1)) rows.Sort(values);
            if (!Ascends(rows, 1)) throw new RepeatedEntryException(_cell);
        }
        if (_rowMap is not null || HasZero(values)) _count = start + Filter(rows, values);
        _offsets.Add(_count);

        var endsChunk = ++_cell == _layout.Start(_chunk) + _layout.Length(_chunk);
        if (endsChunk || _count >= SliceEntries) EndSlice();
        if (endsChunk) _sink(_chunk++, _slices.Take());
    }

    private void EndSlice()
    {
        _slices.Add(PackedColumns.Pack(_keptRows, [.. _offsets], _rows.AsSpan(0, _count), _values.AsSpan(0, _count)));
        _offsets.RemoveRange(1, _offsets.Count - 1);
        _count = 0;
    }

    private int Filter(Span<int> rows, Span<double> values)
    {
        var kept = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            var row = _rowMap?[rows[i]] ?? rows[i];
            if (row < 0 || values[i] == 0) continue;
            rows[kept] = row;
            values[kept++] = values[i];
        }
        return Ascends(rows[..kept], 1) ? kept : SumRepeats(rows[..kept], values[..kept]);
    }

    private static int SumRepeats(Span<int> rows, Span<double> values)
    {
        rows.Sort(values);
        var last = 0;
        for (var i = 1; i < rows.Length; i++)
        {
            if (rows[i] == rows[last]) values[last] += values[i];
            else (rows[++last], values[last]) = (rows[i], values[i]);
        }
        return last + 1;
    }

    private static bool HasZero(ReadOnlySpan<double> values)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            if (Vector.EqualsAny(new Vector<double>(values[i..]), Vector<double>.Zero)) return true;
        return values[i..].Contains(0);
    }

    /// <summary>Whether each item exceeds the one before by at least the step.</summary>
    private static bool Ascends(ReadOnlySpan<int> items, int step)
    {
        var i = 1;
        for (var steps = new Vector<int>(step); i + Vector<int>.Count <= items.Length; i += Vector<int>.Count)
            if (Vector.LessThanAny(new Vector<int>(items[i..]) - new Vector<int>(items[(i - 1)..]), steps)) return false;
        for (; i < items.Length; i++)
            if (items[i] - items[i - 1] < step) return false;
        return true;
    }
}
