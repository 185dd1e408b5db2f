namespace ScClust.Numerics;

internal static class Arrays
{
    /// <summary>0, 1, ..., count - 1.</summary>
    public static int[] Sequence(int count) => [.. Enumerable.Range(0, count)];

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
