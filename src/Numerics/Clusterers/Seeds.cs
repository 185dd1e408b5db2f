using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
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

    /// <summary>
    /// At most k means without any draw (Su and Dy 2007): the cluster with the largest sum of squares is cut through its centre,
    /// across its first principal axis, until one will not part.
    /// </summary>
    public static Observations AlongPrincipalAxes(Observations cells, int k)
    {
        List<Cloud> clouds = [Cloud.Of(cells)];
        while (clouds.Count < k)
        {
            var widest = clouds.Index().MaxBy(own => own.Item.Squares).Index;
            var (members, centre, axis, _) = clouds[widest];
            var middle = DoubleVectors.Dot(centre, axis);
            var sides = Enumerable.Range(0, members.Count).ToLookup(cell => DoubleVectors.Dot(members[cell], axis) > middle);
            if (sides.Count < 2) break;
            clouds[widest] = Cloud.Of(members.Subset([.. sides[false]]));
            clouds.Add(Cloud.Of(members.Subset([.. sides[true]])));
        }
        return new(cells.Features, Arrays.Concat(clouds.Select(cloud => cloud.Centre)));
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

    private sealed record Cloud(Observations Members, double[] Centre, double[] Axis, double Squares)
    {
        public static Cloud Of(Observations members)
        {
            var (features, all) = (members.Transposed(), Arrays.Sequence(members.Features));
            var centre = Array.ConvertAll(all, feature => Rows.Centre(features.Row(feature)));
            double[] scatter = [.. all.SelectMany(one => all.Select(other => DoubleVectors.Dot(features[one], features[other])))];
            var (values, vectors) = SymmetricEigen.Of(new(all.Length, scatter));
            return new(members, centre, vectors[all.Length - 1].ToArray(), Rows.Sum(values));
        }
    }
}
