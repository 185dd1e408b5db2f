using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation;

/// <summary>Log-normalises the vectors of one reader. A value has the same bits whichever way it is read.</summary>
internal sealed class LogMap(double[] factors, double logBase)
{
    private const int Slots = 256;
    private readonly double[] _table = new double[Slots];
    private readonly bool[] _used = new bool[Slots];
    private readonly List<int> _blocksWithMisfits = [];
    private int[] _slots = [];

    public void OfGene(int _, ReadOnlySpan<int> cells, ReadOnlySpan<double> counts, Span<double> results)
    {
        for (var i = 0; i < counts.Length; i++) results[i] = Normalise(counts[i], factors[cells[i]]);
    }

    /// <summary>
    /// A cell has thousands of entries but few different counts, so each small whole count that occurs takes one logarithm.
    /// Separate passes keep unpredictable branches out of the loops over entries.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfCell(int cell, ReadOnlySpan<int> _, ReadOnlySpan<double> counts, Span<double> results)
    {
        var slots = Scratch.Take(ref _slots, counts.Length);
        FindSlots(counts, slots);
        FillTable(slots, factors[cell]);
        LookUp(slots, results);
        foreach (var start in _blocksWithMisfits)
            for (var i = start; i < Math.Min(start + Vector<int>.Count, counts.Length); i++)
                if (slots[i] != counts[i]) results[i] = Normalise(counts[i], factors[cell]);
    }

    private double Normalise(double count, double factor) => PortableMath.Log1P(count / factor) / logBase;

    /// <summary>Gives every count a slot. A misfit differs from its slot: it is too large, negative or not whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSlots(ReadOnlySpan<double> counts, Span<int> slots)
    {
        _blocksWithMisfits.Clear();
        var from = MemoryMarshal.Cast<double, Vector<double>>(counts);
        var to = MemoryMarshal.Cast<int, Vector<int>>(slots);
        for (var i = 0; i < to.Length; i++)
        {
            Vector<double> low = from[2 * i], high = from[2 * i + 1];
            var own = to[i] = Vector.ConvertToInt32Native(Vector.Narrow(low, high)) & new Vector<int>(Slots - 1);
            var back = Vector.ConvertToSingle(own);
            if (Vector.WidenLower(back) != low || Vector.WidenUpper(back) != high) _blocksWithMisfits.Add(i * Vector<int>.Count);
        }
        var tail = to.Length * Vector<int>.Count;
        for (var i = tail; i < slots.Length; i++) slots[i] = double.ConvertToIntegerNative<int>(counts[i]) & (Slots - 1);
        _blocksWithMisfits.Add(tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTable(ReadOnlySpan<int> slots, double factor)
    {
        var used = _used.AsSpan(0, Slots);
        foreach (var slot in slots) used[(byte)slot] = true;
        for (var start = 0; start < Slots; start += 16)
        {
            var flags = Vector128.Create(MemoryMarshal.AsBytes(used[start..]));
            var bits = (~Vector128.Equals(flags, Vector128<byte>.Zero)).ExtractMostSignificantBits();
            for (; bits != 0; bits &= bits - 1)
            {
                var slot = start + BitOperations.TrailingZeroCount(bits);
                _table[slot] = Normalise(slot, factor);
            }
        }
        used.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(ReadOnlySpan<int> slots, Span<double> results)
    {
        var table = _table.AsSpan(0, Slots);
        results = results[..slots.Length];
        for (var i = 0; i < slots.Length; i++) results[i] = table[(byte)slots[i]];
    }
}
