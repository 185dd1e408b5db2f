using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Cuts;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>
/// Strehl and Ghosh's three consensus functions as SAFE runs them: every cluster is a hyperedge, and of the cuts into each number
/// of parts the one with the highest ANMI is kept. The balance is chosen in the same way unless it is given.
/// </summary>
internal static class HypergraphConsensus
{
    /// <summary>The most vertices: patterns for HGPA and CSPA, which sample beyond that, and clusters for MCLA.</summary>
    public const int MaxPatterns = 1000, MaxClusters = 3000;

    // ANMI judges MCLA's cuts on a sample with this many patterns.
    private const int MaxJudged = 20_000, HgpaRuns = 10;

    // From METIS's tolerance, in steps fine enough that some lower bound lies just under the rarest type.
    private static readonly double[] Balances = [1.03, 1.25, 2, 4, 8, 16, 32, 64, 128];

    /// <summary>Cuts the graph of clusters; a cell joins the part of whose clusters the largest share hold it.</summary>
    public static ConsensusLabels Mcla(Clustering[] clusterings, CombiningOptions options)
    {
        if (clusterings.Sum(clustering => clustering.Clusters) is > MaxClusters and var clusters)
            throw new UnsuitableDataException(
                $"The clusterings have {clusters:N0} clusters in all, and MCLA takes {MaxClusters:N0}. Use fewer clusterings.");
        var all = LabelPatterns.Of(clusterings);
        var graph = new ClusterGraph(all);
        var judged = LabelPatterns.Of(clusterings, ConsensusClasses.Sample(all, MaxJudged, options.Seed));
        var holders = new ClusterGraph(judged).ClustersOf;
        var problem = new CutProblem(graph.Sizes(), Array.ConvertAll(graph.Sizes(), _ => 1.0), graph.Jaccard());
        var (parts, trials) = Search(problem, judged, options, runs: 1, parts => Vote(holders, parts).Classes);

        // A part that wins no cell vanishes, and must not lower the confidence of the cells that it holds too.
        var (classes, confidence) = Vote(graph.ClustersOf, parts, counted: [.. Vote(graph.ClustersOf, parts).Classes]);
        return ConsensusLabels.Expand(all, classes, confidence) with { Trials = trials };
    }

    /// <summary>Parts the cells so that the clusters that are cut hold as few cells as can be.</summary>
    public static ConsensusLabels Hgpa(Clustering[] clusterings, CombiningOptions options) =>
        OfCells(clusterings, options, HgpaRuns, patterns =>
        {
            var pins = new ClusterGraph(patterns).ClustersOf
                .SelectMany((clusters, pattern) => clusters.Select(cluster => (cluster, pattern)))
                .GroupBy(pin => pin.cluster, pin => pin.pattern).Where(net => net.Count() > 1);
            return [.. pins.Select(net => new Net(net.Sum(pattern => patterns.Multiplicities[pattern]), [.. net]))];
        });

    /// <summary>Parts the cells so that the consensus between parts is least.</summary>
    public static ConsensusLabels Cspa(Clustering[] clusterings, CombiningOptions options) =>
        OfCells(clusterings, options, runs: 1, _ => null);

    private static ConsensusLabels OfCells(
        Clustering[] clusterings, CombiningOptions options, int runs, Func<LabelPatterns, Net[]?> nets)
    {
        Trials? trials = null;
        var found = ConsensusClasses.Cut(clusterings, options.Seed, MaxPatterns, patterns =>
        {
            var (cells, links) = (patterns.Weights(), ConsensusMatrix.Between(patterns, patterns));
            for (var pattern = 0; pattern < cells.Length; pattern++)
            {
                var row = links.Row(pattern);
                TensorPrimitives.Multiply(row, cells, row);
                TensorPrimitives.Multiply(row, cells[pattern], row);
                row[pattern] = 0;
            }
            (var parts, trials) = Search(new(cells, cells, links, nets(patterns)), patterns, options, runs, parts => parts);
            return Partition.ByFirstAppearance(parts);
        });
        return found with { Trials = trials };
    }

    /// <summary>Of several runs the median counts. Ties go to the tighter balance, and then to the larger k.</summary>
    private static (int[] Parts, Trials Trials) Search(
        CutProblem problem, LabelPatterns members, CombiningOptions options, int runs, Func<int[], int[]> classesOf)
    {
        var tried = Array.ConvertAll(options.Range(members.Clusters, problem.Count), k =>
        {
            MultilevelCut[] cuts =
                [.. Enumerable.Range(0, runs).Select(
                    run => new MultilevelCut(problem, k, new(options.Seed, "cut", k * runs + run)))];
            return (options.Balance is { } given ? [given] : Balances)
                .Select(balance => cuts.Select(cut => cut.Split(balance))
                    .Select(parts =>
                        (K: k, Balance: balance, Parts: parts, Anmi: MutualInformation.Average(members, classesOf(parts))))
                    .OrderBy(run => run.Anmi).ElementAt(runs / 2))
                .MaxBy(run => run.Anmi);
        });
        var chosen = Array.FindLastIndex(tried, run => run.Anmi == tried.Max(other => other.Anmi));
        return (tried[chosen].Parts, new(["k", "clusters", "balance", "anmi"], Array.ConvertAll(tried, run => new[]
        {
            run.K, classesOf(run.Parts).Where(label => label >= 0).Distinct().Count(), run.Balance, run.Anmi,
        }), chosen));
    }

    /// <summary>Each pattern's part, and its share of the associations with the parts that count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Classes, float[] Confidence) Vote(int[][] clustersOf, int[] parts, HashSet<int>? counted = null)
    {
        var sizes = new Partition(parts.Max() + 1, parts).Sizes();
        var (classes, confidence, held) = (new int[clustersOf.Length], new float[clustersOf.Length], new int[sizes.Length]);
        for (var pattern = 0; pattern < classes.Length; pattern++)
        {
            foreach (var cluster in clustersOf[pattern]) held[parts[cluster]]++;
            var (winner, most, total) = (-1, 0.0, 0.0);
            for (var part = 0; part < held.Length; held[part++] = 0)
            {
                if (held[part] == 0 || counted?.Contains(part) == false) continue;
                var association = (double)held[part] / sizes[part];
                total += association;
                if (association > most) (winner, most) = (part, association);
            }
            (classes[pattern], confidence[pattern]) = (winner, (float)(most / total));
        }
        return (classes, confidence);
    }
}
