using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>The replicates that take part in a consensus.</summary>
/// <param name="Rungs">Their votes by resolution, coarsest first.</param>
/// <param name="Central">The most central replicate of the finest resolution.</param>
internal sealed record Ensemble(Vote[][] Rungs, int Central)
{
    // What an unstable resolution counts for when a demanded number of clusters cannot be had without it.
    private const double TokenWeight = 0.01;

    // Hennig's bound for a stable cluster.
    private const double StableMatch = 0.75;

    public Vote[] Votes { get; } = Arrays.Concat(Rungs);

    public Clustering Start => Rungs[^1][Central].Clustering;

    /// <summary>The stable resolutions, or null if there is none. Replicates are asked for only if they take part.</summary>
    public static Ensemble? OfStable(Agreement[] agreements, Func<int, Clustering[]> replicates)
    {
        var stable = Array.FindAll(Arrays.Sequence(agreements.Length), rung => agreements[rung].Weight > 0);
        return stable is [] ? null : Of(stable, agreements, replicates, leastWeight: 0);
    }

    /// <summary>All resolutions up to the last stable one, and on until one has so many clusters.</summary>
    public static Ensemble Reaching(int clusters, Agreement[] agreements, Func<int, Clustering[]> replicates)
    {
        var lastStable = Math.Max(0, Array.FindLastIndex(agreements, agreement => agreement.Weight > 0));
        var finest = Array.FindIndex(agreements, lastStable, agreement => agreement.Clusters >= clusters);
        return Of(Arrays.Sequence(finest + 1), agreements, replicates, TokenWeight);
    }

    /// <summary>
    /// One resolution with all its unstable clusters taken as one, or null if none is stable. A rare type beside one large
    /// population comes back in every replicate, but the chance cuts through that population hide it from the Rand index.
    /// </summary>
    public static Ensemble? OfStandouts(Clustering[] replicates, int central)
    {
        var model = replicates[central];
        var tables = Array.ConvertAll(replicates, replicate => new Contingency(replicate, model));
        var matches = tables.Where((_, replicate) => replicate != central).Select(table => table.BestMatches()).ToArray();
        var stable = Array.FindAll(Arrays.Sequence(model.Clusters), cluster => MeanMatch(matches, cluster) >= StableMatch);
        if (stable is [] || model.Clusters == 1) return null;

        // The rest is group 0. Each cluster of each replicate joins the group that has most of its cells.
        int[] groups = [.. Enumerable.Range(0, model.Clusters).Select(cluster => Array.IndexOf(stable, cluster) + 1)];
        ushort Majority(ReadOnlySpan<int> shared)
        {
            var cells = new int[stable.Length + 1];
            for (var cluster = 0; cluster < shared.Length; cluster++) cells[groups[cluster]] += shared[cluster];
            return (ushort)Array.IndexOf(cells, cells.Max());
        }
        return new([[.. replicates.Zip(tables, (replicate, table) =>
        {
            ushort[] joins = [.. Enumerable.Range(0, replicate.Clusters).Select(label => Majority(table[label]))];
            return new Vote(new(stable.Length + 1,
                Array.ConvertAll(replicate.Labels, label => label == Clustering.Absent ? label : joins[label])));
        })]], central);
    }

    /// <summary>A cluster's mean best match in the replicates that saw it; 0 if none did.</summary>
    public static double MeanMatch(IEnumerable<double[]> matches, int cluster) =>
        matches.Select(match => match[cluster]).Where(match => !double.IsNaN(match)).DefaultIfEmpty().Average();

    private static Ensemble Of(int[] rungs, Agreement[] agreements, Func<int, Clustering[]> replicates, double leastWeight) =>
        new(
            Array.ConvertAll(rungs, rung => Array.ConvertAll(
                replicates(rung), replicate => new Vote(replicate, Math.Max(agreements[rung].Weight, leastWeight)))),
            agreements[rungs[^1]].Central);
}
