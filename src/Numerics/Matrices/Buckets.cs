namespace ScClust.Numerics.Matrices;

/// <summary>The places of a list's items, key by key and ascending within each key.</summary>
internal readonly record struct Buckets(int[] Offsets, int[] Places)
{
    public ReadOnlySpan<int> this[int key] => Places.AsSpan(Offsets[key]..Offsets[key + 1]);

    /// <summary>A counting sort of keys below <paramref name="count"/>. Negative keys are left out.</summary>
    public static Buckets Of(ReadOnlySpan<int> keys, int count)
    {
        var offsets = new int[count + 1];
        foreach (var key in keys)
            if (key >= 0) offsets[key + 1]++;
        for (var key = 0; key < count; key++) offsets[key + 1] += offsets[key];

        int[] next = offsets[..^1], places = new int[offsets[^1]];
        for (var place = 0; place < keys.Length; place++)
            if (keys[place] >= 0) places[next[keys[place]]++] = place;
        return new(offsets, places);
    }

    /// <summary>The items in the order of their keys.</summary>
    public T[] Arrange<T>(ReadOnlySpan<T> items)
    {
        var arranged = new T[Places.Length];
        for (var i = 0; i < arranged.Length; i++) arranged[i] = items[Places[i]];
        return arranged;
    }
}
