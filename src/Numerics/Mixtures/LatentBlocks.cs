using System.Numerics.Tensors;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Mixtures;

/// <summary>The group of each cell and of each feature, and the variational lower bound of the log-likelihood.</summary>
internal sealed record BlockResult(int[] CellLabels, int[] FeatureLabels, double Bound);

/// <summary>
/// The Gaussian latent block model (Govaert and Nadif): k groups of cells, k of features, and a mean and a variance for each
/// block, fitted by variational EM.
/// </summary>
internal sealed class LatentBlocks
{
    private const int Tries = 2, ShortRuns = 5;
    private const double LeastGroup = 1e-6, LeastVarianceShare = 1e-8, Log2Pi = 1.8378770664093453;

    // Index 0 is the side of the cells and 1 that of the features. A table has a column per item of its side.
    private readonly Observations[] _values, _squares;
    private readonly double _leastVariance;

    public LatentBlocks(Observations cells)
    {
        var centred = cells with { Values = [.. cells.Values] };
        Rows.Centre(centred.Values);
        _values = [centred.Transposed(), centred];
        _squares =
            Array.ConvertAll(_values, table => table with { Values = Array.ConvertAll(table.Values, value => value * value) });
        _leastVariance = LeastVarianceShare * Rows.Sum(_squares[0].Values) / centred.Values.Length;
    }

    /// <summary>
    /// The best of several long runs, each from the best of several short ones; null if every run lost a group.
    /// </summary>
    public BlockResult? Fit(int k, SeededRandom random)
    {
        State? Best(int count, Func<State?> run) =>
            Enumerable.Range(0, count).Select(_ => run()).OfType<State>().MaxBy(state => state.Bound);
        var best = Best(Tries, () => Improve(Best(ShortRuns, () => Improve(Start(k, random), 50, 1e-4)), 500, 1e-10));
        return best is null
            ? null
            : new(Rows.LargestByColumn(best.Posteriors[0]), Rows.LargestByColumn(best.Posteriors[1]), best.Bound);
    }

    /// <summary>Groups each side around spread seeds; null if it has fewer than k different items.</summary>
    internal State? Start(int k, SeededRandom random)
    {
        Observations? Around(Observations items) =>
            Seeds.Spread(items, k, random) is { } seeds ? Posteriors.Certain(KMeans.Nearest(items, seeds), k) : null;
        return Around(_values[1]) is { } cells && Around(_values[0]) is { } features
            ? new([cells, features], double.NegativeInfinity)
            : null;
    }

    internal State? Improve(State? state, int iterations, double tolerance)
    {
        for (var iteration = 0; state is not null && iteration < iterations; iteration++)
        {
            Update(state.Posteriors, 1);
            var (before, bound) = (state.Bound, Update(state.Posteriors, 0));
            state = double.IsFinite(bound) ? state with { Bound = bound } : null;
            if (Math.Abs(bound - before) <= tolerance * Math.Abs(bound)) break;
        }
        return state;
    }

    /// <summary>Sets the blocks' moments, then one side's posteriors. Returns the bound, or NaN if a group is empty.</summary>
    private double Update(Observations[] posteriors, int side)
    {
        var (own, other, k) = (posteriors[side], posteriors[1 - side], posteriors[side].Count);
        double[] ownSizes = Sizes(own), otherSizes = Sizes(other);
        if (ownSizes.Concat(otherSizes).Any(size => !(size > LeastGroup))) return double.NaN;

        Observations sums = DenseProduct.Of(other, _values[side]), squares = DenseProduct.Of(other, _squares[side]);
        Observations blockSums = DenseProduct.OfRows(own, sums), blockSquares = DenseProduct.OfRows(own, squares);
        for (var a = 0; a < k; a++)
        {
            var logs = own.Row(a);
            var constant = PortableMath.Log(ownSizes[a] / own.Features);
            logs.Clear();
            for (var b = 0; b < k; b++)
            {
                double entries = ownSizes[a] * otherSizes[b], mean = blockSums[a][b] / entries;
                var variance = Math.Max(blockSquares[a][b] / entries - mean * mean, _leastVariance);
                constant -= otherSizes[b] * (Log2Pi + PortableMath.Log(variance) + mean * mean / variance) / 2;
                DoubleVectors.AddScaled(logs, mean / variance, sums[b]);
                DoubleVectors.AddScaled(logs, -0.5 / variance, squares[b]);
            }
            TensorPrimitives.Add(logs, constant, logs);
        }
        var bound = Posteriors.Normalise(own);
        if (side == 1) return bound; // Only the bound after the cells' turn is used, and their entropy is costly.
        foreach (var size in otherSizes) bound += size * PortableMath.Log(size / other.Features);
        foreach (var share in other.Values) bound -= share > 0 ? share * PortableMath.Log(share) : 0;
        return bound;
    }

    private static double[] Sizes(Observations posteriors) =>
        [.. Enumerable.Range(0, posteriors.Count).Select(a => Rows.Sum(posteriors[a]))];

    internal sealed record State(Observations[] Posteriors, double Bound);
}
