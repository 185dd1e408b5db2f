using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Mixtures;

/// <summary>A fitted mixture. A larger BIC is better; a label is the component of largest posterior.</summary>
internal sealed record MixtureResult(string Model, double LogLikelihood, double Bic, int[] Labels);

/// <summary>Model-based clustering as in mclust: EM under every covariance model, of which BIC chooses one.</summary>
internal sealed class GaussianMixture
{
    private const int MaxTreeCells = 2000;
    private readonly Observations _cells, _features;

    public GaussianMixture(Observations cells)
    {
        // Centred, so that a variance can be called singular in relation to the spread of the data.
        _features = cells.Transposed();
        for (var i = 0; i < _features.Count; i++) Rows.Centre(_features.Row(i));
        _cells = _features.Transposed();
    }

    /// <summary>The best model for each k, started from one Ward tree; null where every model is singular.</summary>
    public MixtureResult?[] Select(IReadOnlyList<int> ks, SeededRandom random)
    {
        var drawn = _cells.Subset(random.Sample(_cells.Count, Math.Min(_cells.Count, Math.Max(MaxTreeCells, ks.Max()))));
        var tree = Agglomeration.Consume(CoordinateDistances.SquaredEuclidean(drawn), Linkage.WardD);
        return [.. ks.Select(k =>
        {
            var start = tree.Cut(k).Labels;
            if (drawn.Count < _cells.Count) start = KMeans.Nearest(_cells, Means(drawn, start, k));
            return CovarianceModel.For(_cells.Count, _cells.Features)
                .Select(model => Fit(start, k, model)).OfType<MixtureResult>().MaxBy(fit => fit.Bic);
        })];
    }

    /// <summary>EM from a partition to a relative change of the log-likelihood; null if the fit becomes singular.</summary>
    public MixtureResult? Fit(int[] start, int k, CovarianceModel model, double tolerance = 1e-5, int iterations = 10_000)
    {
        var posteriors = Posteriors.Certain(start, k);
        var em = new MixtureEm(_cells, _features, posteriors, model);
        var likelihood = double.NegativeInfinity;
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            (var before, likelihood) = (likelihood, em.Step());
            if (!double.IsFinite(likelihood)) return null;
            if (Math.Abs(likelihood - before) <= tolerance * (1 + Math.Abs(likelihood))) break;
        }
        var penalty = model.Parameters(k, _cells.Features) * PortableMath.Log(_cells.Count);
        return new(model.Name, likelihood, 2 * likelihood - penalty, Rows.LargestByColumn(posteriors));
    }

    private static Observations Means(Observations cells, int[] labels, int k)
    {
        var (means, sizes) = (Observations.Zeros(k, cells.Features), new int[k]);
        for (var cell = 0; cell < labels.Length; cell++)
            Rows.Pull(means.Row(labels[cell]), cells[cell], 1.0 / ++sizes[labels[cell]]);
        return means;
    }
}
