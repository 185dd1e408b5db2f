using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Trees;

/// <summary>The clusters not yet merged, each known by its lowest leaf, and the Lance-Williams distances between them.</summary>
internal sealed class OpenClusters
{
    private readonly double[] _distances, _sizes;
    private readonly int[] _open, _origins;
    private readonly Linkage _linkage;
    private int _count;

    public OpenClusters(DistanceMatrix distances, Linkage linkage, ReadOnlySpan<double> members)
    {
        (_distances, _linkage, _count, _open) = (distances.Values, linkage, distances.Count, Arrays.Sequence(distances.Count));
        _origins = Array.ConvertAll(_open, distances.Origin);
        _sizes = members.IsEmpty ? Array.ConvertAll(_open, _ => 1.0) : members.ToArray();
        // Single linkage is reducible in its heights, but not in the order of ties.
        IsReducible = linkage is not (Linkage.Single or Linkage.Centroid or Linkage.Median);
    }

    /// <summary>Whether a merged cluster is never nearer to a third than both its parts were, ties counted by leaf.</summary>
    public bool IsReducible { get; }

    public ReadOnlySpan<int> Open => _open.AsSpan(0, _count);

    public double Between(int lower, int higher) => _distances[_origins[lower] + higher];

    /// <summary>The first of the nearest clusters; at an infinite distance if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Cluster, double Distance) Nearest(int cluster, bool laterOnly)
    {
        var (distances, origins, place) = (_distances, _origins, Open.BinarySearch(cluster));
        var (nearest, least) = (-1, double.PositiveInfinity);
        foreach (var other in Open[..(laterOnly ? 0 : place)])
            if (distances[origins[other] + cluster] is var distance && distance < least) (nearest, least) = (other, distance);
        var origin = origins[cluster];
        foreach (var other in Open[(place + 1)..])
            if (distances[origin + other] is var distance && distance < least) (nearest, least) = (other, distance);
        return (nearest, least);
    }

    /// <summary>Merges the higher cluster into the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(int lower, int higher)
    {
        var (distances, origins, gap) = (_distances, _origins, Between(lower, higher));
        var (a, b, place) = (_sizes[lower], _sizes[higher], Open.BinarySearch(higher));
        Array.Copy(_open, place + 1, _open, place, --_count - place);
        foreach (var other in Open)
        {
            if (other == lower) continue;
            ref var target = ref distances[other < lower ? origins[other] + lower : origins[lower] + other];
            double x = target, y = distances[other < higher ? origins[other] + higher : origins[higher] + other];
            var joined = _linkage switch
            {
                Linkage.Average => x == y ? x : (a * x + b * y) / (a + b),
                Linkage.Single => Math.Min(x, y),
                Linkage.Complete => Math.Max(x, y),
                Linkage.Mcquitty => (x + y) / 2,
                Linkage.Centroid => (a * x + b * y - a * b * gap / (a + b)) / (a + b),
                Linkage.Median => (x + y) / 2 - gap / 4,
                _ => ((a + _sizes[other]) * x + (b + _sizes[other]) * y - _sizes[other] * gap) / (a + b + _sizes[other]),
            };
            // Rounding must not undo reducibility, on which the chain and the order of its merges rest.
            var least = double.MinNative(x, y);
            if (IsReducible && joined <= least) joined = x == y ? x : Math.BitIncrement(least);
            target = joined;
        }
        _sizes[lower] = a + b;
    }
}
