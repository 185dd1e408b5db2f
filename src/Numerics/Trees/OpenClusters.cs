using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Trees;

/// <summary>The clusters not yet merged, each known by its lowest leaf, and the Lance-Williams distances between them.</summary>
internal sealed class OpenClusters
{
    private readonly DistanceRows _rows;
    private readonly double[] _sizes;
    private readonly Linkage _linkage;

    public OpenClusters(DistanceMatrix distances, Linkage linkage, ReadOnlySpan<double> members)
    {
        (_rows, _linkage, _sizes) = (new(distances), linkage, new double[Rows.Padded(distances.Count)]);
        Array.Fill(_sizes, 1);
        members.CopyTo(_sizes);
        // Single linkage is reducible in its heights, but not in the order of ties.
        IsReducible = linkage is not (Linkage.Single or Linkage.Centroid or Linkage.Median);
    }

    /// <summary>Whether a merged cluster is never nearer to a third than both its parts were, ties counted by leaf.</summary>
    public bool IsReducible { get; }

    public ReadOnlySpan<int> Open => _rows.Open;

    /// <summary>The distances from a cluster to the open ones, by their names.</summary>
    public ReadOnlySpan<double> From(int cluster) => _rows.Of(cluster);

    /// <summary>The first of the nearest clusters; at an infinite distance if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Cluster, double Distance) Nearest(int cluster, bool laterOnly)
    {
        var first = laterOnly ? cluster : 0;
        var row = From(cluster);
        var nearest = first + Rows.Least(row[first..]);
        return row[nearest] < double.PositiveInfinity ? (nearest, row[nearest]) : (-1, double.PositiveInfinity);
    }

    /// <summary>Merges the higher cluster into the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(int lower, int higher)
    {
        var row = _rows.Of(lower);
        Span<Vector<double>> xs = Rows.Vectors(row), ys = Rows.Vectors(_rows.Of(higher)), sizes = Rows.Vectors(_sizes);
        Vector<double> a = new(_sizes[lower]), b = new(_sizes[higher]), gap = new(row[higher]), half = new(0.5);
        for (var i = 0; i < xs.Length; i++)
        {
            Vector<double> x = xs[i], y = ys[i];
            var joined = _linkage switch
            {
                Linkage.Average => Vector.ConditionalSelect(Vector.Equals(x, y), x, (a * x + b * y) / (a + b)),
                Linkage.Single => Vector.Min(x, y),
                Linkage.Complete => Vector.Max(x, y),
                Linkage.Mcquitty => (x + y) * half,
                Linkage.Centroid => (a * x + b * y - a * b * gap / (a + b)) / (a + b),
                Linkage.Median => (x + y) * half - gap * 0.25,
                _ => ((a + sizes[i]) * x + (b + sizes[i]) * y - sizes[i] * gap) / (a + b + sizes[i]),
            };
            // Rounding must not undo reducibility, on which the chain and the order of its merges rest.
            var least = Vector.MinNative(x, y);
            xs[i] = IsReducible
                ? Vector.ConditionalSelect(
                    Vector.LessThanOrEqual(joined, least), Vector.ConditionalSelect(Vector.Equals(x, y), x, Above(least)), joined)
                : joined;
        }
        _sizes[lower] += _sizes[higher];
        _rows.Replace(lower, higher);
    }

    /// <summary><see cref="Math.BitIncrement"/> of finite numbers. Adding 0 turns -0 into 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Above(Vector<double> values) =>
        ((values + Vector<double>.Zero).As<double, long>() + (Vector.LessThan(values, Vector<double>.Zero) | Vector<long>.One))
        .As<long, double>();
}
