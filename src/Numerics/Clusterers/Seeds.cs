using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// Draws the cells from which clusters start. No two are alike; the result is null if fewer than k cells differ.
/// </summary>
internal static class Seeds
{
    public static Observations? Distinct(Observations cells, int k, SeededRandom random)
    {
        var (order, chosen) = (Arrays.Sequence(cells.Count), new List<int>(k));
        for (var i = 0; i < order.Length && chosen.Count < k; i++)
        {
            var other = i + random.Next(order.Length - i);
            (var cell, order[other]) = (order[other], order[i]);
            if (chosen.TrueForAll(seed => Rows.SquaredDistance(cells[seed], cells[cell]) > 0)) chosen.Add(cell);
        }
        return chosen.Count == k ? cells.Subset([.. chosen]) : null;
    }

    /// <summary>k-means++: each seed is drawn in proportion to its squared distance from the nearest earlier one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations? Spread(Observations cells, int k, SeededRandom random)
    {
        var (chosen, squares) = (new int[k], new double[cells.Count]);
        Array.Fill(squares, double.PositiveInfinity);
        chosen[0] = random.Next(cells.Count);
        for (var seed = 1; seed < k; seed++)
        {
            for (var cell = 0; cell < squares.Length; cell++)
                squares[cell] = Math.Min(squares[cell], Rows.SquaredDistance(cells[cell], cells[chosen[seed - 1]]));
            if ((chosen[seed] = Weighted(squares, random)) < 0) return null;
        }
        return cells.Subset(chosen);
    }

    /// <summary>A place drawn in proportion to its weight, or -1 if all weights are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Weighted(ReadOnlySpan<double> weights, SeededRandom random)
    {
        var (left, drawn) = (random.NextDouble() * Rows.Sum(weights), -1);
        for (var i = 0; i < weights.Length && left >= 0; i++)
            if (weights[i] > 0) (left, drawn) = (left - weights[i], i);
        return drawn;
    }
}
