using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>How evenly each cluster draws on the batches.</summary>
internal static class BatchMixing
{
    public static Exhibit? Of(Result result)
    {
        if (result.Clusters is not { Count: > 0, OfCells: { } clusters } || result.Batch is null) return null;
        if (result.Metadata?.Find(result.Batch)?.Factor is not { } batches) return null;
        var (names, scores) = (result.Clusters.Names, Scores(clusters, batches));
        var figure = Charts.Bars(
            new(names, [.. Enumerable.Range(0, names.Length)]), scores, colours: null, ("cluster", "mixing"),
            at => $"{names[at]}: {scores[at]:F2}");
        return new(
            "mixing", "Mixing of batches",
            "1 means that every batch gives the same share of its cells to the cluster, "
            + "and 0 that one batch gives them all: a type that "
            + "only this batch has, or a batch effect that is left.",
            [figure]);
    }

    /// <summary>The entropy of each batch's share of cells in the cluster, over its largest possible value.</summary>
    internal static double[] Scores(Factor clusters, Factor batches)
    {
        var counts = Array.ConvertAll(clusters.Levels, _ => new double[batches.Levels.Length]);
        foreach (var (cluster, batch) in clusters.Codes.Zip(batches.Codes))
            if (cluster >= 0 && batch >= 0) counts[cluster][batch]++;
        double[] sizes = [.. batches.Levels.Select((_, batch) => counts.Sum(own => own[batch]))];
        var most = Math.Log(Math.Max(2, sizes.Count(size => size > 0)));
        return Array.ConvertAll(counts, own =>
        {
            double[] shares = [.. own.Zip(sizes, (count, size) => count / size).Where(share => share > 0)];
            var total = shares.Sum();
            return shares.Sum(share => share / total * Math.Log(total / share)) / most;
        });
    }
}
