using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>The defaults are those of R's <c>kmeans</c>.</summary>
/// <param name="Starts">The number of starts, of which the best is kept.</param>
/// <param name="Iterations">The most rounds of optimal and quick transfers.</param>
/// <param name="Spread">Start from k-means++ seeds instead of uniformly drawn cells.</param>
internal sealed record KMeansOptions(int Starts = 1, int Iterations = 10, bool Spread = false);

/// <summary>Each cell's cluster, the cluster means, and the sum of squared distances from cells to their means.</summary>
internal sealed record KMeansResult(int[] Labels, Observations Centres, double WithinSquares);

/// <summary>k-means by the algorithm of Hartigan and Wong.</summary>
internal static class KMeans
{
    /// <summary>The best of the starts, or null if fewer than k cells differ.</summary>
    public static KMeansResult? Fit(Observations cells, int k, KMeansOptions options, SeededRandom random)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Starts);
        KMeansResult? best = null;
        for (var start = 0; start < options.Starts; start++)
        {
            if ((options.Spread ? Seeds.Spread(cells, k, random) : Seeds.Distinct(cells, k, random)) is not { } seeds)
                return null;
            var fit = From(cells, seeds, options.Iterations);
            if (best is null || fit.WithinSquares < best.WithinSquares) best = fit;
        }
        return best;
    }

    /// <summary>One run from the given centres.</summary>
    public static KMeansResult From(Observations cells, Observations centres, int iterations)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(centres.Features, cells.Features);
        return new HartiganWong(cells, centres).Run(iterations);
    }

    /// <summary>The first of each cell's nearest centres, which may be means, medoids or codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Nearest(Observations cells, Observations centres)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(centres.Features, cells.Features);
        var (panels, nearest) = (new RowPanels(centres), new int[cells.Count]);
        var squares = new double[panels.PaddedCount];
        for (var cell = 0; cell < nearest.Length; cell++)
        {
            panels.Measure<SquaredGaps>(cells[cell], squares);
            nearest[cell] = Rows.Least(squares.AsSpan(0, panels.Count));
        }
        return nearest;
    }
}
