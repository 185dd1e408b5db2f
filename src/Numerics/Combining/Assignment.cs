using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Combining;

/// <summary>The assignment problem, by the Hungarian method with shortest augmenting paths, in whole numbers.</summary>
internal static class Assignment
{
    /// <summary>
    /// A different column for each row, so that the gains add up to the most. Columns must not be fewer than rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Best(int rows, int columns, Func<int, ReadOnlySpan<int>> gains)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, rows);
        // One more column holds the row that is being placed.
        long[] rowPrices = new long[rows], columnPrices = new long[columns + 1], slack = new long[columns + 1];
        int[] owners = [.. Enumerable.Repeat(-1, columns + 1)], before = new int[columns];
        var reached = new bool[columns + 1];
        for (var row = 0; row < rows; row++)
        {
            Array.Fill(slack, long.MaxValue);
            Array.Clear(reached);
            var column = columns;
            for (owners[column] = row; owners[column] >= 0;)
            {
                reached[column] = true;
                var (owner, next) = (owners[column], columns);
                var offers = gains(owner);
                for (var other = 0; other < columns; other++)
                {
                    if (reached[other]) continue;
                    var cost = -offers[other] - rowPrices[owner] - columnPrices[other];
                    if (cost < slack[other]) (slack[other], before[other]) = (cost, column);
                    if (slack[other] < slack[next]) next = other;
                }
                var step = slack[column = next];
                for (var other = 0; other <= columns; other++)
                {
                    if (reached[other])
                        (rowPrices[owners[other]], columnPrices[other]) =
                            (rowPrices[owners[other]] + step, columnPrices[other] - step);
                    else slack[other] -= step;
                }
            }
            for (; column != columns; column = before[column]) owners[column] = owners[before[column]];
        }
        var chosen = new int[rows];
        for (var column = 0; column < columns; column++)
            if (owners[column] >= 0) chosen[owners[column]] = column;
        return chosen;
    }
}
