using System.Numerics;

namespace ScClust.Numerics.Arithmetic;

/// <summary>
/// Orders doubles by radix sort: equal values by their place, NaN last. It reuses its buffers, so it belongs to one thread
/// and what it returns is valid until its next call.
/// </summary>
internal sealed class StableSorter
{
    // An item is the leading 33 bits of a key's distance from the smallest key, and then the key's place.
    private const int DigitBits = 11, Digits = 3, Radix = 1 << DigitBits, PlaceBits = 64 - Digits * DigitBits, ShortList = 48;
    private readonly int[] _counts = new int[Digits * Radix];
    private ulong[] _keys = [], _items = [], _spare = [];
    private int[] _order = [];

    /// <summary>The places of the values from smallest to largest.</summary>
    public ReadOnlySpan<int> Ascending(ReadOnlySpan<double> values) => Order(values, 1);

    /// <summary>The places of the values from largest to smallest.</summary>
    public ReadOnlySpan<int> Descending(ReadOnlySpan<double> values) => Order(values, -1);

    /// <summary>Each value's rank from 1; equal values share their mean rank.</summary>
    public void MeanRanks(ReadOnlySpan<double> values, Span<double> ranks)
    {
        var order = Ascending(values);
        for (int start = 0, end = 1; start < order.Length; start = end++)
        {
            while (end < order.Length && values[order[end]] == values[order[start]]) end++;
            foreach (var place in order[start..end]) ranks[place] = (start + end + 1) / 2.0;
        }
    }

    private Span<int> Order(ReadOnlySpan<double> values, double sign)
    {
        if (_order.Length < values.Length)
        {
            var room = Math.Max(values.Length, _order.Length + _order.Length / 2);
            (_keys, _items, _spare, _order) = (new ulong[room], new ulong[room], new ulong[room], new int[room]);
        }
        Span<ulong> keys = _keys.AsSpan(0, values.Length), items = _items.AsSpan(0, values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            // Adding zero turns -0 into 0. With the sign flipped, and all bits of a negative, bits sort as values do.
            var bits = BitConverter.DoubleToInt64Bits(sign * values[i] + 0.0);
            keys[i] = double.IsNaN(values[i]) ? ulong.MaxValue : (ulong)(bits ^ ((bits >> 63) | long.MinValue));
            items[i] = (ulong)i;
        }
        Sort(keys, items);

        var order = _order.AsSpan(0, values.Length);
        for (var i = 0; i < order.Length; i++) order[i] = Place(items[i]);
        return order;
    }

    private static int Place(ulong item) => (int)item & int.MaxValue;

    private void Sort(ReadOnlySpan<ulong> keys, Span<ulong> items)
    {
        if (items.Length <= ShortList) InsertionSort(keys, items);
        else if (SortByLeadingBits(keys, items)) SortRemainingBits(keys, items);
    }

    /// <summary>Returns whether any bits were left out.</summary>
    private bool SortByLeadingBits(ReadOnlySpan<ulong> keys, Span<ulong> items)
    {
        ulong least = ulong.MaxValue, most = 0;
        foreach (var item in items) (least, most) = (Math.Min(least, keys[Place(item)]), Math.Max(most, keys[Place(item)]));
        var dropped = Math.Max(0, PlaceBits - BitOperations.LeadingZeroCount(most - least));

        Span<int> counts = _counts;
        counts.Clear();
        var spare = _spare.AsSpan(0, items.Length);
        for (var i = 0; i < items.Length; i++)
        {
            var place = Place(items[i]);
            var leading = (keys[place] - least) >> dropped;
            spare[i] = (leading << PlaceBits) | (uint)place;
            counts[(int)leading & (Radix - 1)]++;
            counts[Radix + ((int)(leading >> DigitBits) & (Radix - 1))]++;
            counts[2 * Radix + (int)(leading >> (2 * DigitBits))]++;
        }
        Distribute(spare, items, counts[..Radix], PlaceBits);
        Distribute(items, spare, counts[Radix..(2 * Radix)], PlaceBits + DigitBits);
        Distribute(spare, items, counts[(2 * Radix)..], PlaceBits + 2 * DigitBits);
        return dropped > 0;
    }

    private static void Distribute(ReadOnlySpan<ulong> source, Span<ulong> target, Span<int> counts, int shift)
    {
        for (int digit = 0, start = 0; digit < counts.Length; digit++) (counts[digit], start) = (start, start + counts[digit]);
        foreach (var item in source) target[counts[(int)(item >> shift) & (Radix - 1)]++] = item;
    }

    /// <summary>Sorts again each of the few runs that share their leading bits and are out of order.</summary>
    private void SortRemainingBits(ReadOnlySpan<ulong> keys, Span<ulong> items)
    {
        for (var i = 1; i < items.Length; i++)
        {
            if (keys[Place(items[i - 1])] <= keys[Place(items[i])]) continue;
            var (leading, start, end) = (items[i] >> PlaceBits, i - 1, i + 1);
            while (start > 0 && items[start - 1] >> PlaceBits == leading) start--;
            while (end < items.Length && items[end] >> PlaceBits == leading) end++;
            Sort(keys, items[start..end]);
            foreach (ref var item in items[start..end]) item = (leading << PlaceBits) | (uint)Place(item);
            i = end;
        }
    }

    private static void InsertionSort(ReadOnlySpan<ulong> keys, Span<ulong> items)
    {
        for (var i = 1; i < items.Length; i++)
        {
            var (item, key, at) = (items[i], keys[Place(items[i])], i);
            for (; at > 0 && keys[Place(items[at - 1])] > key; at--) items[at] = items[at - 1];
            items[at] = item;
        }
    }
}
