using System.Runtime.CompilerServices;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Resampling;

/// <summary>What every replicate does.</summary>
/// <param name="Ks">The numbers of clusters.</param>
/// <param name="Share">The share of cells in a subsample (p.item).</param>
/// <param name="Seed">The job's seed.</param>
/// <param name="Preparation">How to prepare each subsample, if at all.</param>
internal sealed record ResamplingOptions(int[] Ks, double Share = 0.8, long Seed = 0, PreparationOptions? Preparation = null)
{
    /// <summary>Rounded down, but not because the share is inexact in binary.</summary>
    public int Drawn(int cells) => (int)(Share * cells + 1e-9);
}

/// <summary>One clustering of a subsample.</summary>
/// <param name="Clustering">Labels for all cells; absent for those not drawn or left out, and for all if the fit failed.</param>
/// <param name="Failed">Whether the clusterer gave no answer.</param>
/// <param name="LeftOut">The share of the subsample that the clusterer left without a label, such as HDBSCAN's noise.</param>
/// <param name="Scatter">The share of the sum of squares that lies within clusters; NaN without features or labels.</param>
internal sealed record ReplicateFit(Clustering Clustering, bool Failed, double LeftOut, double Scatter);

/// <summary>The fits of one replicate, by variant and then by k.</summary>
internal sealed record ReplicateResult(ReplicateFit[][] Fits);

/// <summary>
/// Clusters one subsample with every variant and k. <see cref="ResamplingLimits"/> says beforehand whether it can.
/// </summary>
internal static class Replicates
{
    /// <summary>The cells of a replicate, ascending. They depend on no clusterer.</summary>
    public static int[] Draw(int cells, ResamplingOptions options, int replicate) =>
        new SeededRandom(options.Seed, "resampling", replicate).Sample(cells, options.Drawn(cells));

    public static ReplicateResult Run(
        Observations cells, IReadOnlyList<Variant> variants, ResamplingOptions options, int replicate)
    {
        var drawn = Draw(cells.Count, options, replicate);
        var features = cells.Subset(drawn);
        if (options.Preparation is { } preparation)
        {
            var prepared = Preparation.Apply(
                features, preparation, (long)new SeededRandom(options.Seed, "preparation", replicate).NextBits());
            (drawn, features) = (Arrays.Gather<int>(drawn, prepared.Kept), prepared.Cells);
        }

        // Variants with the same distance share its matrix, and only one matrix is alive at a time.
        var fits = new ReplicateFit[variants.Count][];
        foreach (var sharing in Enumerable.Range(0, variants.Count).GroupBy(i => variants[i].Distance))
        {
            var subsample = new Subsample(features, sharing.Key, options.Seed, replicate);
            foreach (var i in sharing) fits[i] = Fit(variants[i].Clusterer, subsample, options.Ks, drawn, cells.Count);
        }
        return new(fits);
    }

    /// <summary>
    /// The same for cells of which only the distances are known, or for which they were measured once and for all.
    /// </summary>
    public static ReplicateResult Run(
        DistanceMatrix cells, IReadOnlyList<Variant> variants, ResamplingOptions options, int replicate)
    {
        var drawn = Draw(cells.Count, options, replicate);
        var subsample = new Subsample(cells.Subset(drawn), options.Seed, replicate);
        return new([.. variants.Select(variant => Fit(variant.Clusterer, subsample, options.Ks, drawn, cells.Count))]);
    }

    /// <summary>The fits of one variant and k, one for each replicate; their clusterings are a label matrix.</summary>
    public static ReplicateFit[] Slice(IEnumerable<ReplicateResult> replicates, int variant, int kIndex) =>
        [.. replicates.Select(replicate => replicate.Fits[variant][kIndex])];

    /// <summary>What a clusterer makes of a subsample, checked, as the clusterer may be a user's.</summary>
    public static IReadOnlyList<int[]?> Answers(IClusterer clusterer, Subsample subsample, int[] ks)
    {
        // Preparation can drop cells and features, so a subsample may be unfit though the whole passed its check.
        if (ResamplingLimits.Objection(clusterer, subsample.Count, subsample.FeatureCount, ks.Max()) is { } objection)
            throw new UnsuitableDataException(objection);
        var answers = clusterer.Cluster(subsample, ks.AsReadOnly());
        if (answers.Count != ks.Length || answers.Any(labels => labels is not null && labels.Length != subsample.Count))
            throw new UnsuitableDataException(
                $"The algorithm '{clusterer.Name}' must return {subsample.Count} labels, or null, "
                + $"for each of {ks.Length} values of k. Correct it.");
        return answers;
    }

    private static ReplicateFit[] Fit(IClusterer clusterer, Subsample subsample, int[] ks, int[] drawn, int cells) =>
        [.. Answers(clusterer, subsample, ks).Select(labels =>
        {
            if (labels is null) return new ReplicateFit(PartialLabels.ToClustering([], [], cells), true, 1, double.NaN);
            var clustering = PartialLabels.ToClustering(labels, drawn, cells);
            var scatter = subsample.FeatureCount > 0 ? Scatter(subsample.Features, clustering, drawn) : double.NaN;
            return new(clustering, false, (double)labels.Count(label => label < 0) / labels.Length, scatter);
        })];

    /// <summary>Welford's running sums, for each cluster and for all clusters as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Scatter(Observations features, Clustering clustering, int[] drawn)
    {
        var whole = clustering.Clusters;
        var means = Observations.Zeros(whole + 1, features.Features);
        var sizes = new int[whole + 1];
        var squares = new double[whole + 1];
        for (var i = 0; i < drawn.Length; i++)
        {
            if (clustering.Labels[drawn[i]] == Clustering.Absent) continue;
            foreach (var group in (ReadOnlySpan<int>)[clustering.Labels[drawn[i]], whole])
            {
                var share = 1.0 / ++sizes[group];
                squares[group] += (1 - share) * Rows.SquaredDistance(features[i], means[group]);
                Rows.Pull(means.Row(group), features[i], share);
            }
        }
        return Rows.Sum(squares.AsSpan(..whole)) / squares[whole];
    }
}
