using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Arithmetic;

internal static class Median
{
    /// <summary>The median of values without NaNs, which it reorders: the mean of the middle two if even, NaN if none.</summary>
    public static double InPlace(Span<double> values)
    {
        if (values.IsEmpty) return double.NaN;
        return AtRank(values, values.Length / 2, even: values.Length % 2 == 0);
    }

    /// <summary>The same without reordering, and several times faster if the median lies between the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Near(ReadOnlySpan<double> values, double low, double high, Span<double> scratch)
    {
        int below = 0, within = 0;
        foreach (var value in values)
        {
            scratch[within] = value;
            within += Unsafe.BitCast<bool, byte>(value >= low & value <= high);
            below += Unsafe.BitCast<bool, byte>(value < low);
        }
        if (below <= (values.Length - 1) / 2 && values.Length / 2 < below + within)
            return AtRank(scratch[..within], values.Length / 2 - below, even: values.Length % 2 == 0);
        values.CopyTo(scratch);
        return InPlace(scratch[..values.Length]);
    }

    private static double AtRank(Span<double> values, int middle, bool even)
    {
        Select(values, middle);
        if (!even) return values[middle];

        var lower = values[0];
        foreach (var value in values[..middle]) lower = Math.Max(lower, value);
        return (lower + values[middle]) / 2;
    }

    /// <summary>Quickselect: puts the value of a rank at that place, with none larger before it.</summary>
    private static void Select(Span<double> values, int rank)
    {
        // A run of bad pivots ends in a sort, which bounds the time.
        for (var tries = 2 * BitOperations.Log2((uint)values.Length) + 4; tries > 0; tries--)
        {
            var pivot = values[values.Length / 2];
            var below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }
            var settled = below + MoveToFront(values[below..], Math.BitIncrement(pivot));
            if (rank < settled || double.IsPositiveInfinity(pivot)) return;
            values = values[settled..];
            rank -= settled;
        }
        values.Sort();
    }

    private static int MoveToFront(Span<double> values, double limit)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += Unsafe.BitCast<bool, byte>(value < limit); // No branch to mispredict.
        }
        return count;
    }
}
