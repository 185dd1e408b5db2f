namespace ScClust.Numerics;

internal static class Arrays
{
    /// <summary>0, 1, ..., count - 1.</summary>
    public static int[] Sequence(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>The sizes of parts that differ by at most one, the larger first.</summary>
    public static int[] EvenSizes(int items, int parts) =>
        [.. Enumerable.Range(0, parts).Select(part => items / parts + (part < items % parts ? 1 : 0))];

    /// <summary>The values at the given positions.</summary>
    public static T[] Gather<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> positions)
    {
        var gathered = new T[positions.Length];
        for (var i = 0; i < gathered.Length; i++) gathered[i] = values[positions[i]];
        return gathered;
    }

    /// <summary>Where each number stands in a permutation.</summary>
    public static int[] Inverse(ReadOnlySpan<int> permutation)
    {
        var inverse = new int[permutation.Length];
        for (var i = 0; i < inverse.Length; i++) inverse[permutation[i]] = i;
        return inverse;
    }

    /// <summary>Joins arrays with one allocation of the exact size.</summary>
    public static T[] Concat<T>(IEnumerable<T[]> parts)
    {
        var all = parts.ToList();
        var joined = new T[all.Sum(part => part.Length)];
        var at = 0;
        foreach (var part in all)
        {
            part.CopyTo(joined, at);
            at += part.Length;
        }
        return joined;
    }
}
