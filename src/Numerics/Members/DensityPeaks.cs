using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Members;

/// <summary>The points at which clusters peak, with what they were chosen by.</summary>
/// <param name="Centres">The most isolated first.</param>
/// <param name="Labels">Each point's nearest centre.</param>
/// <param name="Silhouette">Their mean width.</param>
/// <param name="Bandwidth">Of the densities.</param>
/// <param name="Densities">At each point.</param>
/// <param name="Isolations">Each point's distance to the nearest denser one.</param>
internal sealed record Peaks(
    int[] Centres, int[] Labels, double Silhouette, double Bandwidth, double[] Densities, double[] Isolations);

/// <summary>
/// ADPclust (Wang and Xu 2017): dense and isolated points as centres, with bandwidth and number set by silhouette.
/// </summary>
internal static class DensityPeaks
{
    private const int Bandwidths = 10, MostJudged = 1000;
    private static readonly double[] Cutoffs = [0.1, 0.2, 0.3];

    /// <summary>k-means from the peaks.</summary>
    public static int[] Cluster(Observations points, int most, long seed) =>
        KMeans.From(points, points.Subset(Find(points, most, seed).Centres), iterations: 100).Labels;

    /// <summary>The best of 2 to so many peaks.</summary>
    public static Peaks Find(Observations points, int most, long seed)
    {
        var (count, axes) = (points.Count, points.Transposed());
        for (var axis = 0; axis < axes.Count; axis++)
        {
            Rows.Centre(axes.Row(axis));
            var deviation = Math.Sqrt(DoubleVectors.Dot(axes[axis], axes[axis]) / (count - 1));
            foreach (ref var value in axes.Row(axis)) value = deviation > 0 ? value / deviation : 0;
        }
        var scaled = axes.Transposed();
        int[] judged = [.. new SeededRandom(seed, "density peaks").Sample(count, Math.Min(count, MostJudged)).Order()];
        var (distances, tried) = (CoordinateDistances.Euclidean(scaled.Subset(judged)), new HashSet<string>());
        var usual = PortableMath.Pow(4.0 / (axes.Count + 2) / count, 1.0 / (axes.Count + 4));
        Peaks? best = null;
        for (var step = 0; step < Bandwidths; step++)
        {
            var bandwidth = usual / 3 + (3 * usual - usual / 3) * step / (Bandwidths - 1);
            var densities = Densities(scaled, bandwidth);
            var (isolations, sorted) = (Isolations(scaled, densities), densities.Order().ToArray());
            foreach (var least in Cutoffs.Select(cutoff => Quantiles.OfSorted(sorted, cutoff)))
            {
                int[] ranked = [.. TopGenes.Rank(isolations, count).Where(point => densities[point] >= least).Take(most)];
                for (var k = 2; k <= ranked.Length; k++)
                {
                    if (!tried.Add(string.Join(' ', ranked[..k].Order()))) continue;
                    var labels = KMeans.Nearest(scaled, scaled.Subset(ranked.AsSpan(0, k)));
                    if (Partition.ByFirstAppearance(Arrays.Gather<int>(labels, judged)) is not { Clusters: > 1 } parts) continue;
                    var width = Silhouette.Of(distances, parts).Mean;
                    if (best is null || width > best.Silhouette)
                        best = new(ranked[..k], labels, width, bandwidth, densities, isolations);
                }
            }
        }
        return best ?? throw new UnsuitableDataException("Its map has no two peaks.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Densities(Observations points, double bandwidth)
    {
        // Beside a point's own 1, smaller terms vanish.
        const double Negligible = -40;
        var (panels, densities, factor) = (new RowPanels(points), new double[points.Count], -0.5 / (bandwidth * bandwidth));
        var squares = new double[panels.PaddedCount];
        for (var point = 0; point < densities.Length; point++)
        {
            panels.Measure<SquaredGaps>(points[point], squares);
            densities[point] += 1;
            for (var other = point + 1; other < densities.Length; other++)
            {
                if (factor * squares[other] < Negligible) continue;
                var share = PortableMath.Exp(factor * squares[other]);
                (densities[point], densities[other]) = (densities[point] + share, densities[other] + share);
            }
        }
        return densities;
    }

    /// <summary>The densest point is as isolated as the most isolated of the others.</summary>
    private static double[] Isolations(Observations points, double[] densities)
    {
        var order = TopGenes.Rank(densities, densities.Length);
        var (panels, isolations) = (new RowPanels(points.Subset(order)), new double[order.Length]);
        var squares = new double[panels.PaddedCount];
        for (var rank = 1; rank < order.Length; rank++)
        {
            panels.Measure<SquaredGaps>(points[order[rank]], squares);
            isolations[order[rank]] = Math.Sqrt(System.Numerics.Tensors.TensorPrimitives.Min<double>(squares.AsSpan(0, rank)));
        }
        isolations[order[0]] = isolations.Max();
        return isolations;
    }
}
