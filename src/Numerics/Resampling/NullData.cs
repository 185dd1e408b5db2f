using ScClust.Numerics.Algebra;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Resampling;

/// <summary>
/// One Gaussian cloud with the means and covariances of some cells, as in M3C (John and others 2020): data that are like theirs
/// but have no clusters.
/// </summary>
/// <param name="Means">The mean of each feature.</param>
/// <param name="Factors">Rows whose outer products add up to the covariance matrix.</param>
internal sealed record NullData(double[] Means, Observations Factors)
{
    /// <summary>Fits the cloud to the cells that have no missing value.</summary>
    public static NullData Like(Observations cells)
    {
        var features =
            cells.Subset([.. Enumerable.Range(0, cells.Count).Where(cell => !cells[cell].Contains(double.NaN))]).Transposed();
        if (features.Features < 2)
            throw new UnsuitableDataException("A null needs two cells without missing values. Fill them in.");
        double[] means = [.. Enumerable.Range(0, features.Count).Select(feature => Rows.Centre(features.Row(feature)))];
        var scale = 1 / Math.Sqrt(features.Features - 1);
        foreach (ref var value in features.Values.AsSpan()) value *= scale;
        // With few cells they are themselves the shorter list of factors.
        if (features.Features <= features.Count) return new(means, features.Transposed());
        var covariances = DenseProduct.OfRows(features, features);
        Cholesky.Factor(covariances.Values, covariances.Count, negligible: 1e-10);
        return new(means, covariances.Transposed());
    }

    /// <summary>The <paramref name="index"/>th simulated data set.</summary>
    public Observations Draw(int cells, long seed, int index)
    {
        var (random, scores) = (new SeededRandom(seed, "null data", index), Observations.Zeros(cells, Factors.Count));
        foreach (ref var score in scores.Values.AsSpan()) score = random.NextNormal();
        var drawn = DenseProduct.Of(scores, Factors);
        for (var cell = 0; cell < cells; cell++) DoubleVectors.AddScaled(drawn.Row(cell), 1, Means);
        return drawn;
    }
}
