using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Maps;

/// <summary>t-SNE's attraction. Each pair of neighbours is one spring, kept with its lower point, that pulls both ends.</summary>
internal sealed class TsneSprings
{
    // Every point has an even number of springs, so that a vector takes two. A slack one to the point itself fills up.
    private readonly int[] _starts, _ends;
    private readonly double[] _strengths;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TsneSprings(NeighbourLists neighbours, double[] affinities)
    {
        var (pairs, shares) = (new long[affinities.Length], affinities[..]);
        for (var edge = 0; edge < pairs.Length; edge++)
        {
            var (from, to) = (edge / neighbours.Width, neighbours.Indices[edge]);
            pairs[edge] = (long)Math.Min(from, to) << 32 | (long)Math.Max(from, to);
        }
        Array.Sort(pairs, shares);

        _starts = new int[neighbours.Count + 1];
        (_ends, _strengths) = (new int[pairs.Length + neighbours.Count], new double[pairs.Length + neighbours.Count]);
        for (int point = 0, edge = 0, count = 0; point < neighbours.Count; _starts[++point] = count)
        {
            for (; edge < pairs.Length && pairs[edge] >> 32 == point; edge++)
            {
                // The joint probability is the mean of both directions, over the number of points.
                if (edge == 0 || pairs[edge] != pairs[edge - 1]) _ends[count++] = (int)pairs[edge];
                _strengths[count - 1] += shares[edge] / (2.0 * neighbours.Count);
            }
            if (count % 2 == 1) _ends[count++] = point;
        }
    }

    /// <summary>Adds the attractive part of the gradient, times the exaggeration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAttraction<TAxes>(double[] map, double exaggeration, double[] gradient) where TAxes : struct, IMapAxes
    {
        Span<Vector128<double>> places = Tsne.Pairs(map), forces = Tsne.Pairs(gradient);
        var (ends, strengths, count) = (_ends, _strengths, _starts.Length - 1);
        Span<double> depths = map.AsSpan(2 * count), depthForces = gradient.AsSpan(2 * count);
        for (var point = 0; point < count; point++)
        {
            Vector256<double> own = Vector256.Create(places[point]), sum = default;
            for (int spring = _starts[point], end = _starts[point + 1]; spring < end; spring += 2)
            {
                int first = ends[spring], second = ends[spring + 1];
                var gaps = own - Vector256.Create(places[first], places[second]);
                var squares = gaps * gaps;
                var spread = squares + Vector256.Shuffle(squares, Vector256.Create(1L, 0, 3, 2)) + Vector256<double>.One;
                var depthGaps = TAxes.HasDepth ? Vector256.Create(depths[point]) - Both(depths[first], depths[second]) : default;
                if (TAxes.HasDepth) spread += depthGaps * depthGaps;
                var strength = Both(strengths[spring], strengths[spring + 1]);
                var pull = strength * exaggeration * gaps / spread;
                sum += pull;
                forces[first] -= pull.GetLower();
                forces[second] -= pull.GetUpper();
                if (!TAxes.HasDepth) continue;
                pull = strength * exaggeration * depthGaps / spread;
                depthForces[point] += pull[0] + pull[2];
                depthForces[first] -= pull[0];
                depthForces[second] -= pull[2];
            }
            forces[point] += sum.GetLower() + sum.GetUpper();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Both(double first, double second) =>
        Vector256.Create(Vector128.Create(first), Vector128.Create(second));
}
