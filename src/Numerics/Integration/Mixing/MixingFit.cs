using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Integration.Mixing;

/// <summary>Diversity and softness default to the values of Harmony.</summary>
/// <param name="Diversity">How strongly clusters are made to draw on all batches: Harmony's theta.</param>
/// <param name="Softness">The width of a cluster: its sigma.</param>
/// <param name="Rounds">Of clustering and correcting.</param>
internal sealed record MixingOptions(double Diversity = 2, double Softness = 0.1, int Rounds = 10);

/// <summary>
/// Finds each batch's shift within soft clusters that are made to draw on all batches, after Harmony (Korsunsky et al. 2019). A
/// cluster that one batch has to itself has nothing to be shifted to, and stays.
/// </summary>
internal sealed class MixingFit
{
    public const double NegligibleShare = 1e-5;
    private const int MostClusters = 100, CellsPerCluster = 30, Blocks = 20, SweepsPerRound = 3;

    // A batch's shift in a cluster is shrunk as if it had this share of its expected cells there, all unshifted.
    private const double Shrinkage = 0.2;

    private readonly int[] _batches;
    private readonly double[] _batchShares;
    private readonly MixingOptions _options;
    private readonly Observations _shares, _observed, _preferences;

    private MixingFit(int[] batches, int batchCount, int clusters, MixingOptions options)
    {
        (_batches, _options, _shares) = (batches, options, Observations.Zeros(batches.Length, clusters));
        (_observed, _preferences) = (Observations.Zeros(batchCount, clusters), Observations.Zeros(batchCount, clusters));
        _batchShares =
            Array.ConvertAll(new Partitions.Grouping(batchCount, batches).Sizes(), size => (double)size / batches.Length);
    }

    public static MixingModel Fit(Points points, int[] batches, int batchCount, MixingOptions options, long seed)
    {
        var (cells, random) = (Observations.Of(points), new SeededRandom(seed, "mixing"));
        var directions = MixingModel.Directions(cells);
        var centres = FirstCentres(points.ToUnitLength(), Math.Clamp(cells.Count / CellsPerCluster, 2, MostClusters), random);
        var (fit, rounds) = (new MixingFit(batches, batchCount, centres.Features, options), new MixingRound[options.Rounds]);
        for (var round = 0; round < rounds.Length; round++)
        {
            for (var sweep = 0; sweep < SweepsPerRound; sweep++)
            {
                if (round > 0 || sweep > 0) centres = fit.Centres(directions);
                fit.Assign(MixingModel.Likeness(directions, centres, options.Softness), random, fresh: round + sweep == 0);
            }
            rounds[round] = new(centres, fit._preferences with { Values = fit._preferences.Values[..] }, fit.Shifts(cells));
            directions = MixingModel.Directions(MixingModel.Correct(cells, batches, fit._shares, rounds[round].Shifts));
        }
        return new(rounds, options.Softness);
    }

    private static Observations FirstCentres(Points directions, int count, SeededRandom random)
    {
        var cells = Observations.Of(directions);
        return MixingModel.Directions(KMeans.Fit(cells, count, new(Spread: true), random)?.Centres
            ?? throw new UnsuitableDataException("Too few cells differ to integrate their batches. Use --integrate residual."))
            .Transposed();
    }

    private Observations Centres(Observations directions) =>
        MixingModel.Directions(DenseProduct.Of(directions.Transposed(), _shares).Transposed()).Transposed();

    /// <summary>A twentieth of the cells at a time, since all at once would overshoot.</summary>
    private void Assign(Observations likeness, SeededRandom random, bool fresh)
    {
        var order = Arrays.Sequence(_batches.Length);
        if (fresh)
        {
            Array.Fill(_preferences.Values, 1);
            Place(order);
        }
        random.Shuffle<int>(order);
        foreach (var block in order.Chunk((order.Length - 1) / Blocks + 1))
        {
            foreach (var cell in block) DoubleVectors.AddScaled(_observed.Row(_batches[cell]), -1, _shares[cell]);
            UpdatePreferences();
            Place(block);
        }
        UpdatePreferences();

        void Place(int[] cells)
        {
            foreach (var cell in cells)
            {
                MixingModel.Prefer(likeness[cell], _preferences[_batches[cell]], _shares.Row(cell));
                DoubleVectors.AddScaled(_observed.Row(_batches[cell]), 1, _shares[cell]);
            }
        }
    }

    private double Size(int cluster) => Enumerable.Range(0, _observed.Count).Sum(batch => Math.Max(0, _observed[batch][cluster]));

    private void UpdatePreferences()
    {
        for (var cluster = 0; cluster < _observed.Features; cluster++)
        {
            var size = Size(cluster);
            for (var batch = 0; batch < _observed.Count; batch++)
            {
                var expected = size * _batchShares[batch];
                _preferences.Row(batch)[cluster] =
                    PortableMath.Pow(
                        (2 * expected + 1) / (Math.Max(0, _observed[batch][cluster]) + expected + 1), _options.Diversity);
            }
        }
    }

    /// <summary>Ridge regression on the batches with a free intercept, in each cluster; it has a closed form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observations[] Shifts(Observations cells)
    {
        var shifts = Array.ConvertAll(_batchShares, _ => Observations.Zeros(_shares.Features, cells.Features));
        var weights = Observations.Zeros(_batchShares.Length, _shares.Features);
        for (var cell = 0; cell < cells.Count; cell++)
        {
            for (var cluster = 0; cluster < _shares.Features; cluster++)
            {
                if (_shares[cell][cluster] is not (> NegligibleShare and var share)) continue;
                DoubleVectors.AddScaled(shifts[_batches[cell]].Row(cluster), share, cells[cell]);
                weights.Row(_batches[cell])[cluster] += share;
            }
        }
        for (var cluster = 0; cluster < _shares.Features; cluster++)
        {
            var (size, centre, pull) = (Size(cluster), new double[cells.Features], 0.0);
            var ridges = Array.ConvertAll(_batchShares, share => 1e-9 + Shrinkage * size * share);
            for (var batch = 0; batch < shifts.Length; batch++)
            {
                var held = ridges[batch] / (weights[batch][cluster] + ridges[batch]);
                DoubleVectors.AddScaled(centre, held, shifts[batch][cluster]);
                pull += held * weights[batch][cluster];
            }
            for (var batch = 0; batch < shifts.Length && pull > 0; batch++)
            {
                DoubleVectors.AddScaled(shifts[batch].Row(cluster), -weights[batch][cluster] / pull, centre);
                foreach (ref var value in shifts[batch].Row(cluster)) value /= weights[batch][cluster] + ridges[batch];
            }
        }
        return shifts;
    }
}
