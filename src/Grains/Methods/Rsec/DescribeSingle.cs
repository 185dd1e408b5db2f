using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Rsec;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>Part 0 holds the clusters of the kept cells.</summary>
[Kind("describe-single", 1)]
internal sealed record DescribeSingle(ClusteringRun Basis, Recipe Recipe, Row Row) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var (main, search) = context.Load(Row.Result);
        if (main.Failed)
            throw new InputException(
                $"{Recipe.Main.Function} found no clustering, as when fewer than k cells differ. Lower --k, or choose another "
                + "function.");
        var (labels, subsamples) = (main.Clusters.Labels, ClusterMain.Join(context, Row.Subsamples));
        var (found, output) = subsamples is []
            ? (Basis.Sample.Extend(context, labels, []), new MethodOutput([], [], [], Remarks.None))
            : EnsembleTables.Of(context, Basis.Sample, subsamples, labels, ClassConfidence.Of(subsamples, labels));
        context.SavePart(0, found.Clusters);

        // Clusters are numbered by size in every result, so the method's own order is a column.
        var order = new int[found.Clusters.Groups];
        for (var cell = 0; cell < labels.Length; cell++)
            if (labels[cell] >= 0) order[found.OfSample.Labels[cell]] = labels[cell];
        var members = main.Clusters.Members();
        var widths = main.Widths is []
            ? null
            : Array.ConvertAll(order, own => EnsembleOutput.Mean(members[own].Select(cell => main.Widths[cell])));
        string[] names = [.. subsamples.Select((_, at) => $"r{at + 1}")];
        var parts = Parts(main.Search, search, Arrays.Inverse(order)).ToArray();
        return Basis.Sample.Disclose(context, output with
        {
            CellColumns =
            [
                .. output.CellColumns,
                .. widths is null ? [] : new[] { Column.Fixed("silhouette", Basis.Sample.Spread(context, main.Widths), 4) }
            ],
            ClusterColumns =
            [
                .. output.ClusterColumns, ResultTables.Labels("order", order),
                .. widths is null ? [] : new[] { Column.Fixed("silhouette", widths, 4) },
            ],
            Tables = [.. output.Tables, .. parts.Select(part => part.Table)],
            LongTables = subsamples is [] ? [] : [EnsembleTables.Labels(context, Basis, "replicates.tsv", names, subsamples)],
            Remarks = new(main.Search is null ? [] : [new("bestK", main.Search.Best)], Basis.Options.Warnings ?? [],
                [.. parts.Select(part => part.Note)]),
            Report = new(Wording.Input(Basis, [Recipe]) + Wording.Of(Recipe), [.. parts.Select(part => part.Section)]),
        });
    }

    private static IEnumerable<(Table Table, Section Section, string Note)> Parts(
        KSearch? ks, SequentialResult? search, int[] numbers)
    {
        if (ks is not null)
        {
            yield return (
                new("silhouettes.tsv", [Column.Whole("k", ks.Ks), Column.Fixed("mean_width", ks.MeanWidths, 4)]),
                new("silhouettes", "Choice of k", "The mean silhouette width at each k; the highest was taken.",
                    SectionKind.Lines, "silhouettes.tsv")
                { X = "k", Y = "mean_width", YLabel = "mean silhouette width", XMark = ks.Best },
                $"k = {ks.Best} has the highest mean silhouette width.");
        }
        if (search is null) yield break;
        Column Whole(string name, Func<FoundCluster, int> value) => Column.Whole(name, [.. search.Found.Select(value)]);
        yield return (
            new("sequence.tsv",
            [
                ResultTables.Numbers("order", numbers.Length), ResultTables.Labels("cluster", numbers),
                Whole("size", own => own.Size), Whole("k_start", own => own.KStart), Whole("k_end", own => own.KEnd),
                Whole("iterations", own => own.KEnd - own.KStart),
                Column.Fixed("jaccard", Array.ConvertAll(search.Found, own => own.Jaccard), 4),
            ]),
            new("sequence", "The sequential search",
                "Clusters in the order in which they were taken out, and the k that it took.",
                SectionKind.Table, "sequence.tsv"),
            $"The sequential search stopped: {Wording.Of(search.Stop)}.");
    }
}
