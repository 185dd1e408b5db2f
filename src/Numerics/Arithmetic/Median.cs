using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Arithmetic;

internal static class Median
{
    /// <summary>The median of values without NaNs, which it reorders: the mean of the middle two if even, NaN if none.</summary>
    public static double InPlace(Span<double> values)
    {
        if (values.IsEmpty) return double.NaN;
        var middle = values.Length / 2;
        Select(values, middle);
        if (values.Length % 2 == 1) return values[middle];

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
