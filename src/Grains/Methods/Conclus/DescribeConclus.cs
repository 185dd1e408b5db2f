using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Conclus;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>CONCLUS's own columns, tables and warnings, with the <see cref="ClusterTables"/>.</summary>
[Kind("describe-conclus", 1)]
internal sealed record DescribeConclus(ConclusSearch Search, Artifact<MethodOutput> OfClusters) : GatherStep<MethodOutput>
{
    private const double MuchNoise = 0.5;

    private static Section[] Sections =>
    [
        ScanTables.MapGrid,
        new("cluster-similarity", "Median similarity of clusters",
            "The median share of the runs in which cells of two clusters were together. A pale diagonal marks a cluster of "
            + "noise or of several parts; strong colour beside it, clusters that could be merged.",
            SectionKind.HeatMap, ClusterTables.Similarity)
        { Y = "cluster", XLabel = "cluster", Scale = ColourScale.Shares, ColourLabel = "similarity" },
        new("top-marker-means", "Top markers by CONCLUS's score",
            "Each gene's mean in a cluster, less its mean over all cells. Similar clusters stand side by side.",
            SectionKind.HeatMap, ClusterTables.TopMeans)
        { Y = "gene", XLabel = "cluster", Scale = ColourScale.Centred, ColourLabel = "centred mean" },
        new("top-markers", "Scores of the top markers",
            "A gene scores high if it is raised against every other cluster, above all against similar ones. n_05 counts the "
            + "clusters against which its false discovery rate is below 0.05.", SectionKind.Table, ClusterTables.Top),
    ];

    protected override MethodOutput Run(StepContext context)
    {
        var (runs, found, own) = (context.Load(Search.Runs).Columns, context.Load(Search.Found), context.Load(OfClusters));
        var (request, sample, suggested) = (Search.Request, Search.Sample, RunSimilarity.SuggestedClusters(runs));
        double[] noise = [.. found.OfSample.Labels.Select(
            (_, cell) => (double)runs.Count(run => run.Labels[cell] == Clustering.Absent) / runs.Length)];
        var confidence = sample.Places is null
            ? found.Confidence
            : Numerics.Arrays.Gather<float>(found.Confidence, context.Load(sample.Places).AllMembers());
        Table[] tables =
        [
            .. Pairs(runs, found.OfSample, confidence), .. ScanTables.Of(context, Search), .. own.Tables,
            .. request.Ranking.Annotation is { } annotation ? [context.Load(annotation)] : Array.Empty<Table>(),
        ];
        string[] warnings = noise.Average() > MuchNoise
            ? [$"DBSCAN called {100 * noise.Average():F0}% of the cells noise. Raise --epsilon; --trial suggests a value."]
            : [];
        var remarks = new Remarks(
            [new("runs", runs.Length), new("suggestedClusters", suggested), new("noiseShare", noise.Average())], warnings,
            [.. request.Notes, $"The median DBSCAN run has {suggested:N0} clusters."]);
        return sample.Disclose(context, new(
            [Column.Fixed("confidence", found.Confidence, 4), Column.Fixed("noise_share", sample.Spread(context, noise), 4)],
            [
                Means("confidence", found.Clusters, cell => found.Confidence[cell]),
                Means("noise_share", Grouping.Of(found.OfSample), cell => noise[cell]),
            ],
            tables, remarks.And(own.Remarks))
        {
            LongTables = own.LongTables,
            ClusteredOnMap = request.Picture is not null,
            Report = new(Methods(runs.Length, found.Clusters.Groups), Sections)
            {
                Map = request.Picture is null ? ReportParts.UsualMap : "t-SNE",
            },
        });
    }

    private static Column Means(string name, Grouping clusters, Func<int, double> of) =>
        Column.Fixed(name, Array.ConvertAll(clusters.Members(), cells => cells.Average(of)), 4);

    private static Table[] Pairs(Clustering[] runs, Clustering clusters, float[] confidence)
    {
        if (clusters.Clusters > Conclusion.MostCompared) return [];
        Vote[] votes = [.. runs.Select(run => new Vote(run))];
        return
        [
            ResultTables.CoClustering(new CoClustering(votes, clusters).BetweenClusters(absentIsApart: true)),
            ResultTables.CellCoClustering(
                BinnedCoClustering.Of(votes, clusters, confidence, BinnedCoClustering.UsualBins, absentIsApart: true)),
        ];
    }

    private string Methods(int runs, int clusters)
    {
        var grid = Search.Request.Grid;
        var linkage = Search.Request.Ranking.Linkage.ToString().ToLowerInvariant().Replace("wardd", "ward.D");
        static string List<T>(T[] values) => string.Join(", ", values);
        return $"As in CONCLUS, {Search.Maps.Length} t-SNE maps were drawn ("
            + (grid.Pcs is [] ? "" : $"leading components {List(grid.Pcs)}; ") + $"perplexity {List(grid.Perplexities)}), and "
            + $"DBSCAN ran on each (epsilon {List(grid.Epsilons)}; minimum points {List(grid.MinPoints)}). The similarity of two "
            + $"cells was the share of the {runs} runs that put them in one cluster. A tree on it (linkage "
            + $"{linkage}) was cut into {clusters:N0} clusters. CONCLUS's top markers come from one-sided "
            + "t-tests against each other cluster, weighted by the clusters' similarity.";
    }
}
