using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>The mean point of each cluster.</summary>
internal sealed class Centroids
{
    private readonly double[][] _means;

    public Centroids(Points points, Partition clusters)
    {
        var members = clusters.Members();
        _means = [.. Enumerable.Range(0, clusters.Clusters).Select(cluster => points.Mean(members[cluster]))];
    }

    public double SquaredDistance(int a, int b) => _means[a].Zip(_means[b], (x, y) => (x - y) * (x - y)).Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredDistances(ReadOnlySpan<float> point, Span<double> distances)
    {
        for (var cluster = 0; cluster < distances.Length; cluster++)
        {
            var mean = _means[cluster].AsSpan(0, point.Length);
            double sum = 0;
            for (var axis = 0; axis < point.Length; axis++) sum += (point[axis] - mean[axis]) * (point[axis] - mean[axis]);
            distances[cluster] = sum;
        }
    }
}
