using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Conclus;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>The tables that follow from the runs and the labels, and so are made again when the labels are edited.</summary>
internal static class ClusterTables
{
    public const string Similarity = "cluster_similarity.tsv", Ranking = "ranked_genes.tsv", Top = "top_markers.tsv";
    public const string TopMeans = "top_marker_means.tsv", Annotation = "gene_annotation.tsv";

    /// <summary>Above so many clusters, a column for each comparison would make the ranking's file gigabytes long.</summary>
    public const int MostItemised = 50;

    public static string[] Files => [Similarity, Ranking, Top, TopMeans];

    /// <summary>The columns of the top markers, which the annotation's must not repeat.</summary>
    public static string[] TopColumns => ["cluster", "rank", "gene", "gene_id", "score", "mean_log10_fdr", "n_05"];

    /// <summary>The clusters, and the one group of cells that are in the runs, are of all cells.</summary>
    public static async Task<Artifact<MethodOutput>> RunAsync(
        JobContext job, Prepared cells, Groups clusters, Artifact<Grouping> scanned, Artifact<LabelMatrix> runs,
        RankingOptions options)
    {
        if (clusters.Count is 0 or > Conclusion.MostCompared)
            return await job.RunAsync(new TabulateRanking(null, [], null, cells.Data.GeneNames, options));
        var similarity = await job.RunAsync(new CompareClusters(runs, scanned, clusters.Labels));
        var moments = await GroupMoments.RunAsync(job, cells.Values, clusters);
        var ranked = await job.RunAllAsync(clusters.Sizes.Select(
            (_, cluster) => new RankClusterGenes(moments, cells.Quality?.Genes, similarity, cluster, cells.Data.GeneNames)));
        return await job.RunAsync(new TabulateRanking(similarity, ranked, moments, cells.Data.GeneNames, options));
    }
}

[Kind("compare-clusters", 1)]
internal sealed record CompareClusters(Artifact<LabelMatrix> Runs, Artifact<Grouping> Scanned, Artifact<Grouping> Clusters)
    : CoClusteringStep<ClusterSimilarity>
{
    protected override ClusterSimilarity Run(StepContext context)
    {
        var all = context.Load(Clusters);
        return RunSimilarity.OfClusters(
            context.Load(Runs).Columns, all with { Labels = Arrays.Gather<int>(all.Labels, context.Load(Scanned).AllMembers()) });
    }
}

/// <summary>One cluster's genes, best first, as rows of the input.</summary>
internal sealed record RankedList(int[] Genes, double[] Scores, double[] MeanLog10Fdr, int[] Significant)
{
    public static Column[] Columns(RankedList[] lists, (int List, int Cluster, int Rank)[] rows, GeneNames names)
    {
        T[] Each<T>(Func<RankedList, T[]> of) => Array.ConvertAll(rows, row => of(lists[row.List])[row.Rank]);
        return
        [
            ResultTables.Labels("cluster", [.. rows.Select(row => row.Cluster)]),
            ResultTables.Labels("rank", [.. rows.Select(row => row.Rank)]),
            Column.Text("gene", Arrays.Gather<string>(names.Symbols, Each(list => list.Genes))),
            Column.Text("gene_id", Arrays.Gather<string>(names.Ids, Each(list => list.Genes))),
            Column.Significant("score", Each(list => list.Scores), 6),
            Column.Significant("mean_log10_fdr", Each(list => list.MeanLog10Fdr), 6),
            Column.Whole("n_05", Each(list => list.Significant)),
        ];
    }
}

/// <summary>Part 0 has the cluster's rows of the full ranking. Null stands for all genes.</summary>
[Kind("rank-cluster-genes", 1)]
internal sealed record RankClusterGenes(
    Artifact<GeneMoments> Moments, Artifact<GeneList>? Genes, Artifact<ClusterSimilarity> Similarity, int Cluster,
    Artifact<GeneNames> Names) : ReplicateStep<RankedList>
{
    protected override RankedList Run(StepContext context)
    {
        var moments = context.Load(Moments);
        var genes = Genes is null ? Arrays.Sequence(moments.Genes) : context.Load(Genes).Rows;
        var scored = ScoredGenes.Of(moments.OfGenes(genes), Cluster, context.Load(Similarity));
        var order = scored.Order();
        T[] Ranked<T>(T[] values) => Arrays.Gather<T>(values, order);
        var list = new RankedList(Ranked(genes), Ranked(scored.Scores), Ranked(scored.MeanLog10Fdr), Ranked(scored.Significant));
        context.SavePart(0, TableRows.Of(
        [
            .. RankedList.Columns([list], [.. order.Select((_, rank) => (0, Cluster, rank))], context.Load(Names)),
            .. (moments.Groups > ClusterTables.MostItemised ? [] : scored.Fdr).Select((rates, other) =>
                Column.Significant($"vs_{other + 1}", rates is [] ? [.. order.Select(_ => double.NaN)] : Ranked(rates), 4)),
        ], first: Cluster == 0));
        return list;
    }
}

/// <summary>Gives no tables if the clusters were too many to compare.</summary>
[Kind("tabulate-ranking", 1)]
internal sealed record TabulateRanking(
    Artifact<ClusterSimilarity>? Similarity, Artifact<RankedList>[] Ranked, Artifact<GeneMoments>? Moments,
    Artifact<GeneNames> Names, RankingOptions Options) : GatherStep<MethodOutput>
{
    public const string KeptDuplicates =
        "Some top markers are listed for several clusters, as removing them would have left a cluster with none.";

    protected override MethodOutput Run(StepContext context)
    {
        if (Similarity is null || Moments is null) return new([], [], [], Remarks.None);
        var (similarity, names, lists) = (context.Load(Similarity), context.Load(Names), context.LoadEach(Ranked).ToArray());
        int[][] first = [.. lists.Select(
            list => list.Genes.Take(Options.Top).Where((_, rank) => !double.IsNaN(list.Scores[rank])).ToArray())];
        var top = Options.RemoveDuplicates ? ScoredGenes.WithoutDuplicates(first) : first;
        var chosen = top ?? first;
        (int, int, int)[] rows = [.. chosen.SelectMany(
            (genes, cluster) => genes.Select(gene => (cluster, cluster, Array.IndexOf(first[cluster], gene))))];
        var annotation = (Options.Annotation is null ? [] : context.Load(Options.Annotation).Columns[2..])
            .Select(column => column with { Texts = Arrays.Gather<string>(column.Texts, Arrays.Concat(chosen)) });

        var order = similarity.Order(Options.Linkage);
        Table[] tables =
        [
            new(ClusterTables.Similarity,
            [
                ResultTables.Labels("cluster", order),
                .. order.Select(a => Column.Fixed($"{a + 1}", Array.ConvertAll(order, b => similarity.Medians[b][a]), 4)),
            ]),
            new(ClusterTables.Top, [.. RankedList.Columns(lists, rows, names), .. annotation]),
            Means(context.Load(Moments), [.. order.SelectMany(cluster => chosen[cluster]).Distinct()], order, names),
        ];
        return new([], [], tables, new([], top is null ? [KeptDuplicates] : []))
        {
            LongTables = [new(ClusterTables.Ranking, Array.ConvertAll(Ranked, list => list.Part<TableRows>(0)))],
        };
    }

    private static Table Means(GeneMoments moments, int[] genes, int[] order, GeneNames names)
    {
        var all = moments.Pool(new int[moments.Groups], 1).Means;
        return new(ClusterTables.TopMeans,
        [
            Column.Text("gene", Arrays.Gather<string>(names.Symbols, genes)),
            .. order.Select(cluster => Column.Fixed(
                $"{cluster + 1}", Array.ConvertAll(genes, gene => moments.MeansOf(cluster)[gene] - all[gene]), 4)),
        ]);
    }
}
