using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>Joins runs of columns into what packing them all at once would give, in buffers that serve every chunk.</summary>
internal sealed class PackedSlices(int rows)
{
    private readonly List<int> _offsets = [0], _int32Rows = [];
    private readonly List<ushort> _uint16Rows = [], _uint16s = [];
    private readonly List<byte> _bytes = [];
    private readonly List<float> _singles = [];
    private readonly List<double> _doubles = [];

    // Where each slice's values end in the four lists. A slice adds to one of them only.
    private readonly List<(int Bytes, int UInt16s, int Singles, int Doubles)> _ends = [];

    public void Add(PackedColumns slice)
    {
        var start = _offsets[^1];
        if (slice.NonZeros > Array.MaxLength - start)
            throw new InputException($"{_offsets.Count:N0} successive cells hold over 2 billion entries. Use fewer features.");

        foreach (var offset in slice.Offsets.AsSpan(1)) _offsets.Add(start + offset);
        _uint16Rows.AddRange(slice.UInt16Rows);
        _int32Rows.AddRange(slice.Int32Rows);
        _bytes.AddRange(slice.ByteValues);
        _uint16s.AddRange(slice.UInt16Values);
        _singles.AddRange(slice.SingleValues);
        _doubles.AddRange(slice.DoubleValues);
        _ends.Add((_bytes.Count, _uint16s.Count, _singles.Count, _doubles.Count));
    }

    /// <summary>The columns added since the last call.</summary>
    public PackedColumns Take()
    {
        var indices = new PackedColumns(rows, [.. _offsets], [.. _uint16Rows], [.. _int32Rows], [], [], [], []);
        var joined = _doubles.Count > 0 ? indices with { DoubleValues = Values<double>() }
            : _singles.Count > 0 ? indices with { SingleValues = Values<float>() }
            : _uint16s.Count > 0 ? indices with { UInt16Values = Values<ushort>() }
            : indices with { ByteValues = Values<byte>() };

        System.Collections.IList[] lists = [_offsets, _uint16Rows, _int32Rows, _bytes, _uint16s, _singles, _doubles, _ends];
        foreach (var list in lists) list.Clear();
        _offsets.Add(0);
        return joined;
    }

    private T[] Values<T>() where T : INumberBase<T>
    {
        var values = GC.AllocateUninitializedArray<T>(_offsets[^1]);
        var filled = 0;
        foreach (var (start, end) in _ends.Prepend(default).Zip(_ends))
        {
            Widen(_bytes, start.Bytes..end.Bytes);
            Widen(_uint16s, start.UInt16s..end.UInt16s);
            Widen(_singles, start.Singles..end.Singles);
            Widen(_doubles, start.Doubles..end.Doubles);
        }
        return values;

        void Widen<TNarrow>(List<TNarrow> list, Range range) where TNarrow : INumberBase<TNarrow>
        {
            var narrow = CollectionsMarshal.AsSpan(list)[range];
            if (narrow.IsEmpty) return;
            TensorPrimitives.ConvertTruncating<TNarrow, T>(narrow, values.AsSpan(filled));
            filled += narrow.Length;
        }
    }
}
