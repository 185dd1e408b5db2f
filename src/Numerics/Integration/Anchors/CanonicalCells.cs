using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Integration.Anchors;

/// <summary>One sample as CCA sees it: each gene scaled, then each cell standardised across genes. It stays sparse.</summary>
internal sealed class CanonicalCells
{
    private readonly ScaledCells _cells;
    private readonly double[] _means, _inverseDeviations;

    public CanonicalCells(ScaledCells cells)
    {
        (_cells, _means, _inverseDeviations) = (cells, new double[cells.Cells], new double[cells.Cells]);
        double offsets = Rows.Sum(cells.Offsets), offsetSquares = DoubleVectors.Dot(cells.Offsets, cells.Offsets);
        for (var cell = 0; cell < cells.Cells; cell++)
        {
            var (sum, squares) = (-offsets, offsetSquares);
            for (var at = cells.Starts[cell]; at < cells.Starts[cell + 1]; at++)
                (sum, squares) = (sum + cells.Values[at],
                    squares + cells.Values[at] * (cells.Values[at] - 2 * cells.Offsets[cells.Indices[at]]));
            var variance = (squares - sum * sum / cells.Genes) / (cells.Genes - 1);
            (_means[cell], _inverseDeviations[cell]) = (sum / cells.Genes, variance > 1e-12 ? 1 / Math.Sqrt(variance) : 0);
        }
    }

    public int Count => _cells.Cells;

    /// <summary>Each cell's product with a vector of genes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Scores(double[] genes)
    {
        var (scores, (_, _, offsets, starts, indices, values)) = (new double[Count], _cells);
        double shared = DoubleVectors.Dot(offsets, genes), total = Rows.Sum(genes);
        for (var cell = 0; cell < scores.Length; cell++)
        {
            double sum = 0;
            for (var at = starts[cell]; at < starts[cell + 1]; at++) sum += values[at] * genes[indices[at]];
            scores[cell] = (sum - shared - _means[cell] * total) * _inverseDeviations[cell];
        }
        return scores;
    }

    /// <summary>The weighted sum of the cells.</summary>
    public double[] Mix(double[] weights)
    {
        double[] scaled = [.. weights.Zip(_inverseDeviations, (weight, inverse) => weight * inverse)], mixed = MixScaled(scaled);
        var shift = DoubleVectors.Dot(scaled, _means);
        foreach (ref var value in mixed.AsSpan()) value -= shift;
        return mixed;
    }

    /// <summary>The weighted sum of the cells with only their genes scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] MixScaled(double[] weights)
    {
        var (mixed, (_, _, offsets, starts, indices, values)) = (new double[_cells.Genes], _cells);
        for (var cell = 0; cell < weights.Length; cell++)
            for (var at = starts[cell]; at < starts[cell + 1]; at++) mixed[indices[at]] += weights[cell] * values[at];
        DoubleVectors.AddScaled(mixed, -Rows.Sum(weights), offsets);
        return mixed;
    }
}
