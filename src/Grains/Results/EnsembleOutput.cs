using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>What any method can say of clusters that it drew from an ensemble of clusterings.</summary>
internal static class EnsembleOutput
{
    /// <summary>
    /// Each cell's confidence, and each cluster's stability, mean confidence and co-clustering with the others.
    /// </summary>
    public static MethodOutput Of(IReadOnlyList<Clustering> ensemble, Labelled found)
    {
        var confidence =
            Array.ConvertAll(found.Clusters.Members(), own => Mean(own.Select(cell => (double)found.Confidence[cell])));
        var output = new MethodOutput(
            [Column.Fixed("confidence", found.Confidence, 4)], [Column.Fixed("confidence", confidence, 4)], [], Remarks.None);
        if (found.Clusters.Groups is 0 or > Conclusion.MostCompared) return output;

        var view = new CoClustering([.. ensemble.Select(clustering => new Vote(clustering))], found.OfSample);
        double[][] matches = [.. ensemble.Select((_, vote) => view.BestMatches(vote))];
        double[] stability = [.. confidence.Select(
            (_, cluster) => confidence.Length == 1 ? double.NaN : Mean(matches.Select(own => own[cluster])))];
        return output with
        {
            ClusterColumns = [Column.Fixed("stability", stability, 4), .. output.ClusterColumns],
            Tables = [ResultTables.CoClustering(view.BetweenClusters())],
        };
    }

    /// <summary>For a table with a row per clustering: its size, and how well it agrees with the result.</summary>
    public static Column[] Members(Clustering[] ensemble, Clustering result) =>
    [
        Column.Whole("clusters", Array.ConvertAll(ensemble, member => member.Clusters)),
        Column.Whole("unassigned", Array.ConvertAll(ensemble, member => member.Labels.AsSpan().Count(Clustering.Absent))),
        Column.Fixed("ari", Array.ConvertAll(ensemble, member =>
            member.Clusters == 0 || result.Clusters is 0 or > Conclusion.MostCompared
                ? double.NaN
                : new Contingency(member, result).AdjustedRandIndex()), 4),
    ];

    /// <summary>The warning that is due when classes were cut from the tree of a sample.</summary>
    public static string[] TreeWarnings(int sampled) => sampled == 0 ? [] :
    [
        $"The cells have too many different rows of labels to compare, so classes were cut from a random {sampled:N0} of them, "
        + "and the others joined the class with which they most often fell. A very rare class can be missed.",
    ];

    /// <summary>Of the numbers that are known.</summary>
    public static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}
