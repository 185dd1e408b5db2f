using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>Graph consensus: Leiden on many subsamples at many resolutions, reduced to the clusters that hold up.</summary>
public static class ConsensusClusters
{
    // Clusters join if most votes put them together, and form a family if a fifth do.
    private const double ClusterHeight = 0.5, FamilyHeight = 0.8;

    // Clusters that no vote ever joins are all equally far apart. Their centroids then decide, and no more than that.
    private const double TieBreak = 1e-3;

    /// <summary>The whole method on one thread. The engine runs the same pieces on grains and gets the same result.</summary>
    /// <param name="points">The cells, usually as principal components.</param>
    /// <param name="options">The settings.</param>
    public static GraphConsensusResult Find(Points points, GraphConsensusOptions options)
    {
        if (options.Problem(points.Count) is { } problem) throw new ArgumentException(problem, nameof(options));
        var index = GraphReplicates.Index(points, options.ByDirection, options.Seed);
        var neighbours = index.SearchRange(0, index.Count);
        for (var ladder = GraphReplicates.Ladder; ; ladder = GraphReplicates.Extend(ladder))
        {
            Clustering[][] replicates =
                [.. Enumerable.Range(0, options.Replicates)
                    .Select(one => GraphReplicates.Cluster(neighbours, ladder, options.Seed, one))];
            Clustering[] Rung(int rung) => Array.ConvertAll(replicates, replicate => replicate[rung]);
            Agreement[] agreements = [.. ladder.Select((_, rung) => Agreement.Of(Rung(rung)))];
            if (agreements[^1].Clusters >= options.MinClusters) return Reduce(agreements, Rung, points, index.Order, options);
        }
    }

    /// <summary>
    /// Reduces replicates whose cells stand in the given order. The result has them in the order of the points.
    /// </summary>
    internal static GraphConsensusResult Reduce(
        Agreement[] agreements, Func<int, Clustering[]> replicates, Points points, int[] order, GraphConsensusOptions options)
    {
        var scores = points.Subset(order);
        var space = options.ByDirection ? scores.ToUnitLength() : scores;
        var ensemble = Ensemble.OfStable(agreements, replicates);
        var clusters = HoldingUp(ensemble, scores, space);
        for (var rung = clusters.Clusters > 1 ? agreements.Length : 0; rung < agreements.Length; rung++)
        {
            var standouts = Ensemble.OfStandouts(replicates(rung), agreements[rung].Central);
            if (HoldingUp(standouts, scores, space) is var more && more.Clusters > clusters.Clusters)
                (ensemble, clusters) = (standouts, more);
        }

        var supported = clusters.Clusters;
        if (supported > options.MaxClusters) clusters = Exactly(options.MaxClusters, ensemble!, clusters, space);
        if (supported < options.MinClusters)
        {
            ensemble = Ensemble.Reaching(options.MinClusters, agreements, replicates);
            var finest = Reassignment.Settle(ensemble.Rungs[^1], ensemble.Start, keepAll: true);
            clusters = Exactly(options.MinClusters, ensemble, finest, space);
        }

        var found = clusters.Clusters > 1 ? Describe(ensemble!, clusters.BySize(), space) : OneCluster(order.Length);
        var places = Arrays.Inverse(order);
        return found with
        {
            Clusters = found.Clusters with { Labels = Arrays.Gather<int>(found.Clusters.Labels, places) },
            Confidence = Arrays.Gather<float>(found.Confidence, places),
            RunnerUp = Arrays.Gather<int>(found.RunnerUp, places),
            Supported = supported,
        };
    }

    private static Partition HoldingUp(Ensemble? ensemble, Points scores, Points space)
    {
        if (ensemble is null) return Partition.Whole(scores.Count);
        var finest = Reassignment.Settle(ensemble.Rungs[^1], ensemble.Start, keepAll: false);
        var tree = Tree(new CoClustering(ensemble.Votes, finest).BetweenClusters(), new(space, finest));
        var joined = finest.Merge(tree.Cut(tree.GroupsAt(ClusterHeight)));
        var settled = Reassignment.Settle(ensemble.Votes, Clustering.Of(joined), keepAll: false);
        return settled.Merge(Separation.Merge(scores, settled));
    }

    private static Partition Exactly(int count, Ensemble ensemble, Partition finer, Points space)
    {
        var tree = Tree(new CoClustering(ensemble.Votes, finer).BetweenClusters(), new(space, finer));
        return Reassignment.Settle(ensemble.Votes, Clustering.Of(finer.Merge(tree.Cut(count))), keepAll: true);
    }

    private static Dendrogram Tree(double[][] together, Centroids centroids)
    {
        var clusters = Arrays.Sequence(together.Length);
        var widest = clusters.Max(a => clusters.Max(b => centroids.SquaredDistance(a, b)));
        double Distance(int a, int b) =>
            1 - together[a][b] / Math.Sqrt(Math.Max(together[a][a] * together[b][b], 1e-12))
            + (widest > 0 ? TieBreak * centroids.SquaredDistance(a, b) / widest : 0);
        return AverageLinkage.Build(
            Array.ConvertAll(clusters, a => Array.ConvertAll(clusters, b => Distance(Math.Min(a, b), Math.Max(a, b)))),
            Array.ConvertAll(clusters, _ => 1.0));
    }

    private static GraphConsensusResult Describe(Ensemble ensemble, Partition clusters, Points space)
    {
        var votes = new CoClustering(ensemble.Votes, clusters);
        var together = votes.BetweenClusters();
        var tree = Tree(together, new(space, clusters));
        var families = clusters.Merge(tree.Cut(tree.GroupsAt(FamilyHeight))).BySize();
        var members = clusters.Members();
        int[] coarse = [.. Enumerable.Range(0, clusters.Clusters).Select(cluster => families.Labels[members[cluster][0]])];
        var (confidence, runnerUp) = CellConfidence.Of(votes, space, clusters);
        return new(
            clusters, new(families.Clusters, coarse), confidence, runnerUp, Stability(ensemble, votes), together,
            clusters.Clusters,
            BinnedCoClustering.Of(ensemble.Votes, Clustering.Of(clusters), confidence));
    }

    /// <summary>
    /// Each cluster's mean best Jaccard match, at the resolution that suits it: no single one suits large and small.
    /// </summary>
    private static double[] Stability(Ensemble ensemble, CoClustering votes)
    {
        var rungs =
            Enumerable.Range(0, ensemble.Votes.Length).Select(votes.BestMatches).Chunk(ensemble.Rungs[0].Length).ToArray();
        return [.. rungs[0][0].Select((_, cluster) => rungs.Max(rung => Ensemble.MeanMatch(rung, cluster)))];
    }

    private static GraphConsensusResult OneCluster(int cells) => new(
        Partition.Whole(cells), Partition.Whole(1), [.. Enumerable.Repeat(1f, cells)], [.. Enumerable.Repeat(-1, cells)],
        [double.NaN], [[1]], Supported: 1);
}
