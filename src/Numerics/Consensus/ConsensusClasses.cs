using System.Numerics.Tensors;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Consensus;

/// <summary>One clustering made from many.</summary>
/// <param name="Classes">Each cell's class, by first appearance; absent where the clusterings say nothing about it.</param>
/// <param name="Confidence">How far the clusterings bear out each cell's class, from 0 to 1; NaN where it has none.</param>
/// <param name="Sampled">If the classes were found on a sample and extended to the rest, its size; otherwise 0.</param>
internal sealed record ConsensusLabels(Clustering Classes, float[] Confidence, int Sampled = 0)
{
    /// <summary>What was tried, if the function chose the number of classes.</summary>
    public Trials? Trials { get; init; }

    /// <summary>The classes that AIC favours, where BIC chose the others.</summary>
    public Clustering? ByAic { get; init; }

    /// <summary>Gives each cell the outcome of its pattern; a negative label stands for none.</summary>
    public static ConsensusLabels Expand(LabelPatterns patterns, int[] labels, float[] confidence) =>
        new(PartialLabels.ToClustering(Arrays.Gather<int>(labels, patterns.PatternOf)),
            Arrays.Gather<float>(confidence, patterns.PatternOf));
}

/// <summary>A row of named scores for each number of classes, and the row that won.</summary>
internal sealed record Trials(string[] Names, double[][] Rows, int Chosen);

/// <summary>
/// Classes cut from an average-linkage tree of the label patterns. Where those are too many, the tree is that of a random sample
/// of cells, and every other cell joins the class with which it was most often put.
/// </summary>
internal static class ConsensusClasses
{
    /// <summary>The most patterns in a tree on 1 - consensus, and on distances between rows, whose cost is cubic.</summary>
    public const int MaxPatterns = 5000, MaxRowPatterns = 2000;

    /// <summary>The classes of Monti and ConsensusClusterPlus: the distance is 1 - consensus.</summary>
    public static ConsensusLabels ByConsensus(
        IReadOnlyList<Clustering> clusterings, int k, long seed, int maxPatterns = MaxPatterns) =>
        OfTree(clusterings, k, seed, maxPatterns, Linkage.Average, ConsensusMatrix.Distances);

    /// <summary>diceR's classes and its CSPA: the distance is the Euclidean one between rows of the consensus matrix.</summary>
    public static ConsensusLabels ByRows(
        IReadOnlyList<Clustering> clusterings, int k, long seed, int maxPatterns = MaxRowPatterns,
        Linkage linkage = Linkage.Average) =>
        ByRows(clusterings, k, seed, maxPatterns, patterns => ConsensusMatrix.Between(patterns, patterns), linkage);

    /// <summary>The same for any square matrix of similarities between patterns.</summary>
    public static ConsensusLabels ByRows(
        IReadOnlyList<Clustering> clusterings, int k, long seed, int maxPatterns,
        Func<LabelPatterns, Observations> similarities, Linkage linkage = Linkage.Average) =>
        OfTree(clusterings, k, seed, maxPatterns, linkage, patterns =>
        {
            var (rows, roots) = (similarities(patterns), Array.ConvertAll(patterns.Weights(), Math.Sqrt));
            for (var row = 0; row < rows.Count; row++) TensorPrimitives.Multiply(rows[row], roots, rows.Row(row));
            return CoordinateDistances.Euclidean(rows);
        });

    private static ConsensusLabels OfTree(
        IReadOnlyList<Clustering> clusterings, int k, long seed, int maxPatterns, Linkage linkage,
        Func<LabelPatterns, DistanceMatrix> measure)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        return Cut(clusterings, seed, maxPatterns, patterns =>
            Agglomeration.Consume(measure(patterns), linkage, patterns.Weights()).Cut(Math.Min(k, patterns.Count)));
    }

    /// <summary>Classes from any way to divide the patterns, or those of a sample.</summary>
    public static ConsensusLabels Cut(
        IReadOnlyList<Clustering> clusterings, long seed, int maxPatterns, Func<LabelPatterns, Partition> divide)
    {
        var all = LabelPatterns.Of(clusterings);
        var seen = Seen(all);
        var labels = Array.ConvertAll(all.PatternOf, _ => -1);
        if (seen.Length == 0) return new(PartialLabels.ToClustering(labels), Array.ConvertAll(labels, _ => float.NaN));

        var sample = Sample(all, seen, maxPatterns, seed);
        var patterns = LabelPatterns.Of(clusterings, sample);
        var cut = divide(patterns);
        var classOfPattern = Array.ConvertAll(all.Multiplicities, _ => -1);
        for (var i = 0; i < sample.Length; i++)
            labels[sample[i]] = classOfPattern[all.PatternOf[sample[i]]] = cut.Labels[patterns.PatternOf[i]];

        if (sample.Length < seen.Length)
        {
            Vote[] votes = [.. clusterings.Select(clustering => new Vote(clustering))];
            var (view, rates) =
                (new CoClustering(votes, new Grouping(cut.Clusters, labels).ToClustering()), new float[cut.Clusters]);
            foreach (var cell in seen.Where(cell => labels[cell] < 0))
            {
                view.WithClusters(cell, rates);
                var nearest = TensorPrimitives.IndexOfMax(rates);
                labels[cell] =
                    classOfPattern[all.PatternOf[cell]] is >= 0 and var twins ? twins : rates[nearest] > 0 ? nearest : -1;
            }
        }
        return new(
            PartialLabels.ToClustering(labels), ClassConfidence.Of(clusterings, labels),
            sample.Length < seen.Length ? sample.Length : 0);
    }

    /// <summary>A sample of the cells that have any label.</summary>
    public static int[] Sample(LabelPatterns all, int maxPatterns, long seed) => Sample(all, Seen(all), maxPatterns, seed);

    private static int[] Seen(LabelPatterns all) =>
        [.. Enumerable.Range(0, all.PatternOf.Length).Where(cell => all.Present(all.PatternOf[cell]) > 0)];

    /// <summary>Takes cells in random order for as long as their patterns are within the limit; ascending.</summary>
    public static int[] Sample(LabelPatterns all, int[] seen, int maxPatterns, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxPatterns);
        if (all.Count <= maxPatterns) return seen;
        var (order, met) = (seen[..], new HashSet<int>());
        new SeededRandom(seed, "consensus tree").Shuffle(order.AsSpan());
        return [.. order.TakeWhile(cell => !met.Add(all.PatternOf[cell]) || met.Count <= maxPatterns).Order()];
    }
}
