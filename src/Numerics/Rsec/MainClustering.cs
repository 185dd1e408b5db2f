using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Rsec;

/// <summary>A clustering, numbered in the order that was asked for.</summary>
/// <param name="Clusters">Of the cells.</param>
/// <param name="Failed">Whether the function gave no answer; every cell is then unassigned.</param>
/// <param name="Widths">The silhouette width of each cell before any was removed; empty unless widths were needed.</param>
/// <param name="Search">How k was chosen, if it was.</param>
internal sealed record MainResult(Grouping Clusters, bool Failed, double[] Widths, KSearch? Search = null);

/// <summary>The mean silhouette width at each k, NaN where there is none.</summary>
internal sealed record KSearch(int[] Ks, double[] MeanWidths, int Best);

/// <summary>clusterExperiment's mainClustering: cluster, choose k, unassign poor cells and small clusters, and number.</summary>
internal static class MainClustering
{
    /// <summary>A result for each alpha, or just one for a function that takes k.</summary>
    public static MainResult[] Run(
        ClusterInput input, MainOptions main, double[] alphas, FunctionOptions options, ClusterFunctions functions)
    {
        var function = functions.Find(main.Function);
        var items = functions.Show(input, function, main.Distance, options, replicate: -1);
        var failure = new MainResult(new(0, [.. Enumerable.Repeat(Grouping.None, input.Count)]), Failed: true, []);
        if (items.Count == 0) return [.. Enumerable.Repeat(failure, Math.Max(1, alphas.Length))];
        if (function.ForAlphas is { } cluster)
            return Array.ConvertAll(cluster(items, alphas, options), labels => Finish(items, labels, main, widths: null));

        var ks = main.Ks(input.Count);
        if (ks.Length == 0) return [failure];
        FunctionFit?[] fits = [.. function.ForKs!(items, ks, options)];
        var widths = Array.ConvertAll(fits, fit => fit is not null && main.NeedsWidths ? Widths(items, fit.Labels) : default);
        var means = Array.ConvertAll(widths, own => own.Each is null ? double.NaN : own.Mean);
        // NaN ranks lowest, and the first of equals wins.
        var best = Enumerable.Range(0, ks.Length).MaxBy(at => means[at]);
        var search = main.FindBestK ? new KSearch(ks, means, ks[best]) : null;
        return [fits[best] is { } fit ? Finish(items, fit.Labels, main, widths[best].Each) with { Search = search } : failure];
    }

    /// <summary>NaN for an unassigned item, and for all if there is one cluster.</summary>
    private static (double[] Each, double Mean) Widths(Items items, int[] labels)
    {
        var groups = Grouping.BySize(labels);
        if (groups.Groups < 2) return (Array.ConvertAll(labels, _ => double.NaN), double.NaN);
        int[] assigned = [.. Enumerable.Range(0, labels.Length).Where(item => labels[item] >= 0)];
        var widths = Silhouette.Of(
            assigned.Length == labels.Length ? items.Distances : items.Distances.Subset(assigned),
            new(groups.Groups, Arrays.Gather<int>(groups.Labels, assigned)), Arrays.Gather<double>(items.Weights, assigned));
        return (groups.Spread(widths.Widths, double.NaN), widths.Mean);
    }

    private static MainResult Finish(Items items, int[] labels, MainOptions main, double[]? widths)
    {
        if (widths is not null)
            labels = [.. labels.Select((label, item) => widths[item] <= main.SilCutoff ? Grouping.None : label)];
        var clusters = Grouping.BySize(items.Expand(labels, Grouping.None)).AtLeast(main.MinSize);
        var cellWidths = widths is null ? [] : items.Expand(widths, double.NaN);
        if (main.Order == ClusterOrder.Size) return new(clusters, false, cellWidths);

        var itemOf = items.Expand(Arrays.Sequence(items.Count), Grouping.None);
        var faults = Array.ConvertAll(clusters.Members(), cells => widths is null
            ? Diameter(items.Distances, [.. cells.Select(cell => itemOf[cell]).Distinct()])
            : -cells.Average(cell => cellWidths[cell]));
        var ranks = Arrays.Inverse([.. Enumerable.Range(0, faults.Length).OrderBy(cluster => faults[cluster])]);
        return new(clusters.Merge(new(ranks.Length, ranks)), false, cellWidths);
    }

    private static double Diameter(DistanceMatrix distances, int[] items)
    {
        double largest = 0;
        for (var i = 0; i < items.Length; i++)
            foreach (var other in items.AsSpan(i + 1)) largest = Math.Max(largest, distances[items[i], other]);
        return largest;
    }
}
