namespace ScClust.Numerics.Matrices;

/// <summary>The part of each row or column that a reader gives: a block, or a list of indices. It never changes.</summary>
public sealed class Extent
{
    // Built on first use. Threads that race build equal arrays.
    private int[]? _indices, _places;

    private Extent(int start, int end, int[]? indices)
    {
        (Start, End, _indices) = (start, end, indices);
        Length = indices?.Length ?? end - start;
    }

    /// <summary>The first index.</summary>
    public int Start { get; }

    /// <summary>One past the last index.</summary>
    public int End { get; }

    /// <summary>The number of indices.</summary>
    public int Length { get; }

    /// <summary>Whether the indices are consecutive.</summary>
    public bool IsBlock => End - Start == Length;

    /// <summary>The indices, ascending.</summary>
    public ReadOnlySpan<int> Indices => _indices ??= [.. Enumerable.Range(Start, Length)];

    /// <summary>Consecutive indices.</summary>
    public static Extent Block(int start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        return new(start, checked(start + length), null);
    }

    /// <summary>The given indices, which must ascend without repeats.</summary>
    public static Extent Of(ReadOnlySpan<int> indices)
    {
        if (indices.IsEmpty) return Block(0, 0);
        if (indices[0] < 0 || !CompressedLayout.Ascends(indices))
            throw new ArgumentException("An extent's indices must ascend from 0 or more, without repeats.", nameof(indices));
        return new(indices[0], checked(indices[^1] + 1), indices.ToArray());
    }

    /// <summary>Where one of the extent's indices stands in a dense read.</summary>
    internal int PlaceOf(int index) => IsBlock ? index - Start : (_places ??= Places())[index - Start];

    /// <summary>The indices from <paramref name="start"/> up to <paramref name="end"/>, counted from the start.</summary>
    internal Extent Within(int start, int end)
    {
        if (IsBlock)
        {
            int first = Math.Clamp(Start, start, end), last = Math.Clamp(End, start, end);
            return Block(first - start, last - first);
        }
        var inside = Indices[CompressedLayout.LowerBound(Indices, start)..CompressedLayout.LowerBound(Indices, end)];
        return Of([.. inside.ToArray().Select(index => index - start)]);
    }

    private int[] Places()
    {
        var places = new int[End - Start];
        for (var place = 0; place < Length; place++) places[Indices[place] - Start] = place;
        return places;
    }
}
