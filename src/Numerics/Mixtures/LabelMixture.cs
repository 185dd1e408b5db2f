using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Mixtures;

/// <summary>
/// A mixture in whose components each clustering draws its label independently, fitted by EM. Missing labels abstain.
/// </summary>
internal sealed class LabelMixture
{
    // No label is impossible, and a product over this many clusterings stays a normal number.
    private const double Floor = 1e-30, Tolerance = 1e-4;
    private const int SafeFactors = 8;
    private readonly int[] _clusters, _firstRows;

    // A row for each label of each clustering, and a last one of the components' weights.
    private Observations _rates;

    private LabelMixture(int[] clusters, int components)
    {
        var rows = 0;
        (_clusters, _firstRows) = ([.. clusters, 1], [.. clusters.Append(1).Select(count => (rows += count) - count)]);
        _rates = Observations.Zeros(rows, components);
    }

    public int Components => _rates.Features;

    public int Parameters => Components - 1 + Components * _clusters.Sum(count => Math.Max(0, count - 1));

    /// <summary>Of the patterns that it was last improved on.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>Draws every distribution from a flat Dirichlet.</summary>
    public static LabelMixture AtRandom(int[] clusters, int components, SeededRandom random)
    {
        var mixture = new LabelMixture(clusters, components);
        foreach (ref var rate in mixture._rates.Values.AsSpan()) rate = -PortableMath.Log(1 - random.NextDouble());
        mixture.Normalise();
        return mixture;
    }

    /// <summary>Starts with a component near each of one clustering's largest clusters; any further ones are random.</summary>
    public static LabelMixture From(LabelPatterns patterns, int member, int components, SeededRandom random)
    {
        var (mixture, sizes) = (AtRandom(patterns.Clusters, components, random), new int[Clustering.Absent + 1]);
        for (var pattern = 0; pattern < patterns.Count; pattern++)
            sizes[patterns[pattern][member]] += patterns.Multiplicities[pattern];
        int[] largest =
            [.. Enumerable.Range(0, patterns.Clusters[member]).OrderByDescending(label => sizes[label]).Take(components)];
        for (var pattern = 0; pattern < patterns.Count; pattern++)
        {
            if (Array.IndexOf(largest, patterns[pattern][member]) is not (>= 0 and var own)) continue;
            var shares = new double[components];
            shares[own] = 1;
            mixture.Add(mixture._rates, patterns[pattern], shares, patterns.Multiplicities[pattern]);
        }
        mixture.Normalise();
        return mixture;
    }

    /// <summary>Iterates until the likelihood settles, or so many times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LabelMixture Improve(LabelPatterns patterns, int iterations)
    {
        var (shares, counts) = (new double[Components], Observations.Zeros(_rates.Count, Components));
        for (var iteration = 0; ; iteration++)
        {
            double before = LogLikelihood, likelihood = 0;
            Array.Clear(counts.Values);
            for (var pattern = 0; pattern < patterns.Count; pattern++)
            {
                likelihood += patterns.Multiplicities[pattern] * Posterior(patterns[pattern], shares);
                Add(counts, patterns[pattern], shares, patterns.Multiplicities[pattern]);
            }
            LogLikelihood = likelihood;
            if (iteration == iterations || (iteration > 0 && Math.Abs(likelihood - before) <= Tolerance)) return this;
            (_rates, counts) = (counts, _rates);
            Normalise();
        }
    }

    /// <summary>Each pattern's likeliest component and its posterior; none for a pattern without labels.</summary>
    public (int[] Classes, float[] Confidence) Classify(LabelPatterns patterns)
    {
        var (classes, confidence, shares) = (new int[patterns.Count], new float[patterns.Count], new double[Components]);
        for (var pattern = 0; pattern < patterns.Count; pattern++)
        {
            Posterior(patterns[pattern], shares);
            var most = shares.Max();
            (classes[pattern], confidence[pattern]) =
                patterns.Present(pattern) == 0 ? (-1, float.NaN) : (Array.IndexOf(shares, most), (float)most);
        }
        return (classes, confidence);
    }

    /// <summary>Fills in the posterior, and gives the log probability of the labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Posterior(ReadOnlySpan<ushort> labels, Span<double> shares)
    {
        _rates[_firstRows[^1]].CopyTo(shares);
        double log = 0;
        for (var member = 0; member < labels.Length; member++)
        {
            if (labels[member] != Clustering.Absent)
            {
                var rates = _rates[_firstRows[member] + labels[member]];
                for (var component = 0; component < shares.Length; component++) shares[component] *= rates[component];
            }
            if ((member + 1) % SafeFactors != 0 && member + 1 < labels.Length) continue;
            var total = Rows.Sum(shares);
            foreach (ref var share in shares) share /= total;
            log += PortableMath.Log(total);
        }
        return log;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Observations counts, ReadOnlySpan<ushort> labels, ReadOnlySpan<double> shares, int cells)
    {
        if (!labels.ContainsAnyExcept(Clustering.Absent)) return;
        DoubleVectors.AddScaled(counts.Row(_firstRows[^1]), cells, shares);
        for (var member = 0; member < labels.Length; member++)
            if (labels[member] != Clustering.Absent)
                DoubleVectors.AddScaled(counts.Row(_firstRows[member] + labels[member]), cells, shares);
    }

    /// <summary>Turns counts into probabilities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalise()
    {
        for (var member = 0; member < _clusters.Length; member++)
        {
            var counts = _rates.Values.AsSpan(_firstRows[member] * Components, _clusters[member] * Components);
            var stride = member == _clusters.Length - 1 ? 1 : Components;
            for (var first = 0; first < stride; first++)
            {
                double total = 0;
                for (var at = first; at < counts.Length; at += stride) total += counts[at] += Floor;
                for (var at = first; at < counts.Length; at += stride) counts[at] = Math.Max(Floor, counts[at] / total);
            }
        }
    }
}
