using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Maps;

/// <summary>
/// The effective number of neighbours, the steps of descent, the seed and 2 or 3 axes; the defaults are Rtsne's.
/// </summary>
internal sealed record TsneOptions(double Perplexity = 30, int Iterations = 1000, long Seed = 0, int Dimensions = 2);

/// <summary>
/// Barnes-Hut t-SNE (van der Maaten 2014). The optimiser's settings are Rtsne's, and so is the scale of the
/// map, on which CONCLUS's radii depend. Vectors have fixed widths and nothing is fused, so every processor gives the same bits.
/// </summary>
internal static class Tsne
{
    private const int EarlyIterations = 250, Bisections = 200;
    private const double Exaggeration = 12, LearningRate = 200, LeastGain = 0.01, EntropyTolerance = 1e-5;

    public static int LeastPoints(TsneOptions options) => (int)(3 * options.Perplexity) + 1;

    public static Observations Embed(Points points, TsneOptions options) => options.Dimensions switch
    {
        2 => Embed<Flat>(points, options),
        3 => Embed<Deep>(points, options),
        _ => throw new ArgumentException("A map has 2 or 3 dimensions.", nameof(options)),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Observations Embed<TAxes>(Points points, TsneOptions options) where TAxes : struct, IMapAxes
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Perplexity, 1);
        var neighbours = NearestNeighbours.Find(points, new(LeastPoints(options) - 1, options.Seed));
        var random = new SeededRandom(options.Seed, "t-sne");
        var (count, coordinates) = (points.Count, options.Dimensions * points.Count);

        // Whole pairs: a spare last coordinate has no gradient.
        double[] map = [.. Enumerable.Range(0, coordinates + coordinates % 2).Select(_ => 1e-4 * random.NextNormal())];
        double[] gradient = new double[map.Length], velocity = new double[map.Length], gains = Array.ConvertAll(map, _ => 1.0);
        var tree = new BoxTree<TAxes>(map, count);
        var springs = new TsneSprings(neighbours, Affinities(neighbours, options.Perplexity));
        for (var iteration = 0; iteration < options.Iterations; iteration++)
        {
            var (pull, momentum) = iteration < EarlyIterations ? (Exaggeration, 0.5) : (1, 0.8);
            tree.SetRepulsion(gradient);
            springs.AddAttraction<TAxes>(map, pull, gradient);
            Descend(Pairs(map), Pairs(gradient), Pairs(velocity), Pairs(gains), momentum);
        }
        var axes = new Observations(
            count, [.. new Observations(2, map[..(2 * count)]).Transposed().Values, .. map[(2 * count)..coordinates]]);
        for (var axis = 0; axis < axes.Count; axis++) Rows.Centre(axes.Row(axis));
        return axes.Transposed();
    }

    /// <summary>Each point's Gaussian probabilities of its neighbours, as wide as gives the perplexity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static double[] Affinities(NeighbourLists neighbours, double perplexity)
    {
        var (affinities, excess) = (new double[neighbours.Indices.Length], new double[neighbours.Width]);
        for (var point = 0; point < neighbours.Count; point++)
        {
            var distances = neighbours.DistancesOf(point);
            var shares = affinities.AsSpan(point * excess.Length, excess.Length);
            for (var i = 0; i < excess.Length; i++)
                excess[i] = (double)distances[i] * distances[i] - (double)distances[0] * distances[0];
            double precision = excess[^1] > 0 ? 1 / excess[^1] : 1, low = 0, high = double.PositiveInfinity;
            for (var step = 0; step < Bisections; step++)
            {
                for (var i = 0; i < shares.Length; i++) shares[i] = PortableMath.Exp(-precision * excess[i]);
                var total = Rows.Sum(shares);
                foreach (ref var share in shares) share /= total;
                var surplus = precision * DoubleVectors.Dot(shares, excess) + PortableMath.Log(total / perplexity);
                if (Math.Abs(surplus) < EntropyTolerance) break;
                (low, high) = surplus > 0 ? (precision, high) : (low, precision);
                precision = double.IsFinite(high) ? (low + high) / 2 : 2 * precision;
            }
        }
        return affinities;
    }

    /// <summary>Interleaved coordinates, a point to a vector.</summary>
    internal static Span<Vector128<double>> Pairs(double[] values) =>
        MemoryMarshal.Cast<double, Vector128<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Descend(
        Span<Vector128<double>> map, Span<Vector128<double>> gradient, Span<Vector128<double>> velocity,
        Span<Vector128<double>> gains, double momentum)
    {
        for (var i = 0; i < map.Length; i++)
        {
            gains[i] = Vector128.ConditionalSelect(
                Vector128.LessThanOrEqual(gradient[i] * velocity[i], Vector128<double>.Zero), gains[i] + Vector128.Create(0.2),
                Vector128.MaxNative(Vector128.Create(LeastGain), gains[i] * 0.8));
            map[i] += velocity[i] = momentum * velocity[i] - LearningRate * gains[i] * gradient[i];
        }
    }
}
