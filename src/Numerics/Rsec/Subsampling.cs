using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Rsec;

/// <summary>clusterExperiment's subsampleClustering.</summary>
internal static class Subsampling
{
    /// <summary>
    /// Clusters some subsamples. The cells of each depend on the seed and its number alone. A failed fit labels no cell.
    /// </summary>
    public static Clustering[] Run(
        ClusterInput input, SubsampleOptions how, IEnumerable<int> replicates, FunctionOptions options,
        ClusterFunctions functions)
    {
        var (function, cells) = (functions.Find(how.Function), input.Count);
        // A fit is so quick that a fresh table for each would cost as much again in garbage collection.
        var table = input.Features is null ? null : Observations.Zeros(how.Drawn(cells), input.Features.Features);
        return [.. replicates.Select(replicate =>
        {
            var drawn = new SeededRandom(options.Seed, "rsec subsample", replicate).Sample(cells, how.Drawn(cells));
            var own = table is null ? input.Subset(drawn) : new(input.Features!.SubsetInto(table, drawn));
            var items = functions.Show(own, function, how.Distance, options, replicate);
            var fit = items.Count == 0 ? null
                : function.ForKs is { } cluster ? cluster(items, [how.K!.Value], options).Single()
                : new(function.ForAlphas!(items, [how.Alpha!.Value], options)[0]);
            if (fit is null) return PartialLabels.ToClustering([], [], cells);
            if (how.Classify == Classify.InSample)
                return PartialLabels.ToClustering(items.Expand(fit.Labels, Grouping.None), drawn, cells);

            var labels = KMeans.Nearest(input.Features!, fit.Centres!);
            if (how.Classify == Classify.OutOfSample)
                foreach (var cell in drawn) labels[cell] = Grouping.None;
            return new Grouping(fit.Centres!.Count, labels).ToClustering();
        })];
    }
}
