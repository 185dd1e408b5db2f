using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Graphs;

/// <summary>
/// Large arrays that one replicate leaves for the next, as fresh pages can cost half as much as the clustering. Unlike those of
/// the shared array pool they are not rounded up to a power of two, and the collector may take them.
/// </summary>
internal static class SpareArrays<T> where T : unmanaged
{
    // Smaller arrays come from memory that the collector reuses anyway.
    private const int LargeBytes = 85_000;

    private static readonly List<WeakReference<T[]>> Held = [];

    /// <summary>An array of at least this length, with any content.</summary>
    public static T[] Take(int length)
    {
        if (!IsLarge(length)) return LargeArrays.Uninitialised<T>(length);
        lock (Held)
        {
            Held.RemoveAll(spare => !spare.TryGetTarget(out _));
            var (best, place) = ((T[]?)null, -1);
            for (var at = 0; at < Held.Count; at++)
                if (Held[at].TryGetTarget(out var array) && array.Length >= length && !(array.Length >= best?.Length))
                    (best, place) = (array, at);
            if (best is not null && best.Length / 4 <= length)
            {
                Held.RemoveAt(place);
                return best;
            }
        }

        // The next replicate may need a little more.
        return LargeArrays.Uninitialised<T>((int)Math.Min(Array.MaxLength, length + length / 64L));
    }

    /// <summary>Takes back an array that nothing will use again.</summary>
    public static void Give(T[] array)
    {
        if (!IsLarge(array.Length)) return;
        lock (Held) Held.Add(new(array));
    }

    private static bool IsLarge(long length) => length * Unsafe.SizeOf<T>() >= LargeBytes;
}
