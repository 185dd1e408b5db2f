using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Matrices;

/// <summary>The rules of compressed sparse storage.</summary>
internal static class CompressedLayout
{
    /// <summary>Throws unless the offsets span all entries and each vector's indices ascend within its length.</summary>
    public static void Check<TIndex>(int length, ReadOnlySpan<int> offsets, ReadOnlySpan<TIndex> indices, int values)
        where TIndex : unmanaged, IBinaryInteger<TIndex>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        if (indices.Length != values)
            throw new ArgumentException($"There are {indices.Length} indices for {values} values.", nameof(indices));
        if (offsets.IsEmpty || offsets[0] != 0 || offsets[^1] != values)
            throw new ArgumentException($"The offsets must run from 0 to the number of entries, {values}.", nameof(offsets));
        for (var vector = 0; vector + 1 < offsets.Length; vector++)
        {
            if (offsets[vector + 1] < offsets[vector] || offsets[vector + 1] > values)
                throw new ArgumentException($"The offsets are out of order at vector {vector}.", nameof(offsets));
            var own = indices[offsets[vector]..offsets[vector + 1]];
            if (own.IsEmpty || (Ascends(own) && !TIndex.IsNegative(own[0]) && long.CreateSaturating(own[^1]) < length)) continue;
            throw new ArgumentException(
                $"The indices of vector {vector} must ascend without repeats, from 0 to at most {length - 1}.", nameof(indices));
        }
    }

    /// <summary>Whether each index is above the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Ascends<TIndex>(ReadOnlySpan<TIndex> indices) where TIndex : unmanaged, IBinaryInteger<TIndex>
    {
        var i = 1;
        if (Vector<TIndex>.IsSupported)
            for (; i <= indices.Length - Vector<TIndex>.Count; i += Vector<TIndex>.Count)
                if (!Vector.GreaterThanAll(Vector.Create(indices[i..]), Vector.Create(indices[(i - 1)..]))) return false;
        for (; i < indices.Length; i++)
            if (indices[i] <= indices[i - 1]) return false;
        return true;
    }

    /// <summary>The place of the first index that is at least <paramref name="target"/>.</summary>
    public static int LowerBound<TIndex>(ReadOnlySpan<TIndex> indices, int target) where TIndex : IBinaryInteger<TIndex>
    {
        int low = 0, high = indices.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (int.CreateTruncating(indices[middle]) < target) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
