using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// Spectral clustering (Ng, Jordan and Weiss) with a Gaussian kernel. Each k takes the width that gives the tightest clusters
/// on a sample; those that take the same width share its eigenvectors.
/// </summary>
internal static class Spectral
{
    private const int MaxSample = 500, MaxHalfOctaves = 12;
    private const double SampleShare = 0.75, MaxScaleSpan = 1e4;
    private static readonly KMeansOptions Rounding = new(Starts: 3, Iterations: 200, Spread: true);

    /// <summary>The labels for each k; null where no width works.</summary>
    public static int[]?[] Cluster(Observations cells, IReadOnlyList<int> ks, SeededRandom random)
    {
        var size = Math.Min(cells.Count, Math.Max(Math.Min((int)(SampleShare * cells.Count), MaxSample), 2 * ks.Max()));
        var sample = CoordinateDistances.SquaredEuclidean(cells.Subset(random.Sample(cells.Count, size)));
        var trials = Widths(sample).Select(width => (Width: width, Fits: Fit(sample, width, ks, random))).ToArray();

        var squares = CoordinateDistances.SquaredEuclidean(cells);
        var fitted = new Dictionary<double, KMeansResult?[]>();
        KMeansResult?[] FitAll(double width) =>
            fitted.TryGetValue(width, out var fits) ? fits : fitted[width] = Fit(squares, width, ks, random);

        // A width that suits the sample can leave a cell outside it without neighbours; then the next best is taken.
        return [.. ks.Select((_, i) => trials
            .Where(trial => trial.Fits[i] is not null)
            .OrderBy(trial => trial.Fits[i]!.WithinSquares)
            .Select(trial => FitAll(trial.Width)[i]?.Labels)
            .FirstOrDefault(labels => labels is not null))];
    }

    /// <summary>Steps of √2 from the mean distance, down towards the smallest and up to the largest.</summary>
    private static IEnumerable<double> Widths(DistanceMatrix squares)
    {
        double[] distances = [.. squares.Values.Where(square => square > 0).Select(Math.Sqrt)];
        if (distances.Length == 0) return [];
        var (mean, least, most) = (Rows.Sum(distances) / distances.Length, distances.Min(), distances.Max());
        return Enumerable.Range(-MaxHalfOctaves, MaxHalfOctaves + 3)
            .Select(step => Math.ScaleB(mean, step >> 1) * (step % 2 == 0 ? 1 : Math.Sqrt(2)))
            .Where(width => width == mean || (width >= least && width <= most));
    }

    private static KMeansResult?[] Fit(DistanceMatrix squares, double width, IReadOnlyList<int> ks, SeededRandom random)
    {
        if (Affinities(squares, width) is not { } triangle) return new KMeansResult?[ks.Count];
        var vectors = LeadingEigenvectors.Of(triangle, squares.Count, ks.Max());
        return [.. ks.Select(k => KMeans.Fit(UnitRows(vectors[..k]), k, Rounding, random))];
    }

    /// <summary>The lower triangle of the normalised kernel, or null if some cell is all but cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[]? Affinities(DistanceMatrix squares, double width)
    {
        var (count, factor) = (squares.Count, -0.5 / (width * width));
        var (triangle, scales) = (new float[count * (count + 1L) / 2], new double[count]);
        var at = 0;
        squares.ForEachRow([MethodImpl(MethodImplOptions.AggressiveOptimization)] (cell, row) =>
        {
            for (var other = 0; other < cell; other++)
            {
                // Smaller values change nothing, and would become subnormal, which is slow.
                var exponent = factor * row[other];
                var affinity = triangle[at++] = exponent < -60 ? 0 : (float)PortableMath.Exp(exponent);
                scales[cell] += affinity;
                scales[other] += affinity;
            }
            at++;
        });
        foreach (ref var scale in scales.AsSpan()) scale = 1 / Math.Sqrt(scale);
        if (!(scales.Max() - scales.Min() < MaxScaleSpan)) return null;
        for (int cell = 0, start = 0; cell < count; start += ++cell)
            for (var other = 0; other < cell; other++)
                triangle[start + other] = (float)(triangle[start + other] * scales[cell] * scales[other]);
        return triangle;
    }

    private static Observations UnitRows(double[][] vectors)
    {
        var rows = new Observations(vectors[0].Length, Arrays.Concat(vectors)).Transposed();
        for (var cell = 0; cell < rows.Count; cell++)
            if (DoubleVectors.Dot(rows[cell], rows[cell]) is > 0 and var square)
                TensorPrimitives.Divide(rows[cell], Math.Sqrt(square), rows.Row(cell));
        return rows;
    }
}
