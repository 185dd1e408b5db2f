using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>
/// Stable does not mean distinct: with enough cells, every subsample cuts one long cloud at the same place. This joins clusters
/// that lie no further apart than the halves of such a cloud.
/// </summary>
internal static class Separation
{
    // The halves of a normal distribution are 2.65 of their own deviations apart.
    private const double Least = 2.8;

    /// <summary>
    /// Joins the closest two clusters until all are apart, and gives the result as a partition of the clusters.
    /// </summary>
    public static Partition Merge(Points points, Partition clusters)
    {
        var members = clusters.Members();
        var roots = Arrays.Sequence(clusters.Clusters);
        var clouds = Array.ConvertAll(roots, cluster => Cloud.Of(points, members[cluster]));
        var gaps = new SortedDictionary<(int First, int Second), double>();
        foreach (var second in roots)
            for (var first = 0; first < second; first++) gaps[(first, second)] = Gap(clouds[first], clouds[second]);

        while (gaps.Count > 0 && gaps.MinBy(gap => gap.Value) is { Value: < Least, Key: var (kept, gone) })
        {
            clouds[kept] = clouds[kept].Join(clouds[gone]);
            roots.AsSpan().Replace(gone, kept);
            foreach (var pair in gaps.Keys.ToArray())
            {
                if (pair.First == gone || pair.Second == gone) gaps.Remove(pair);
                else if (pair.First == kept || pair.Second == kept) gaps[pair] = Gap(clouds[pair.First], clouds[pair.Second]);
            }
        }
        return Partition.ByFirstAppearance(roots);
    }

    /// <summary>The distance of the means along Fisher's discriminant, in deviations along it.</summary>
    private static double Gap(Cloud a, Cloud b)
    {
        var dimensions = a.Mean.Length;
        double[] step = [.. b.Mean.Zip(a.Mean, (to, from) => to - from)];
        double[] within = [.. a.Covariance.Zip(b.Covariance, (first, second) => (first + second) / 2)];
        var spread = Enumerable.Range(0, dimensions).Average(axis => within[axis * dimensions + axis]);
        if (spread <= 0) return step.Any(along => along != 0) ? double.PositiveInfinity : 0;

        // Shrinking towards a sphere keeps a small cluster from finding a direction in which it is flat by chance.
        var shrinkage = Math.Max(1e-3, (double)dimensions / (dimensions + Math.Min(a.Cells, b.Cells)));
        var shrunk = Array.ConvertAll(within, value => (1 - shrinkage) * value);
        for (var axis = 0; axis < dimensions; axis++) shrunk[axis * dimensions + axis] += shrinkage * spread;
        var direction = Cholesky.Solve(shrunk, step);

        double variance = 0, distance = DoubleVectors.Dot(direction, step);
        for (var axis = 0; axis < dimensions; axis++)
            variance += direction[axis] * DoubleVectors.Dot(within.AsSpan(axis * dimensions, dimensions), direction);
        return distance == 0 ? 0 : distance / Math.Sqrt(Math.Max(variance, 0));
    }

    private sealed record Cloud(int Cells, double[] Mean, double[] Covariance)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Cloud Of(Points points, ReadOnlySpan<int> cells)
        {
            var (dimensions, mean) = (points.Dimensions, points.Mean(cells));
            double[] covariance = new double[dimensions * dimensions], offset = new double[dimensions];
            foreach (var cell in cells)
            {
                var point = points[cell];
                for (var axis = 0; axis < offset.Length; axis++) offset[axis] = point[axis] - mean[axis];
                for (var axis = 0; axis < offset.Length; axis++)
                    DoubleVectors.AddScaled(covariance.AsSpan(axis * dimensions, dimensions), offset[axis], offset);
            }
            foreach (ref var value in covariance.AsSpan()) value /= cells.Length;
            return new(cells.Length, mean, covariance);
        }

        public Cloud Join(Cloud other)
        {
            var share = (double)other.Cells / (Cells + other.Cells);
            double[] step = [.. other.Mean.Zip(Mean, (to, from) => to - from)];
            return new(
                Cells + other.Cells,
                [.. Mean.Zip(step, (from, along) => from + share * along)],
                [.. Covariance.Select((own, at) => (1 - share) * own + share * other.Covariance[at]
                    + share * (1 - share) * step[at / step.Length] * step[at % step.Length])]);
        }
    }
}
