using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Markers;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Results;

/// <summary>markers.tsv: each cluster's best genes by their mean Cohen's d against the other clusters.</summary>
internal static class TopMarkers
{
    public static Task<FoundMarkers> RunAsync(JobContext job, Prepared cells, Groups clusters, long seed) =>
        job.StageAsync("Markers", async job =>
        {
            var moments = await GroupMoments.RunAsync(job, cells.Values, clusters);
            var ranked = await job.RunAsync(new RankMarkers(moments));
            var sample = await job.RunAsync(new ThinGroups(clusters.Labels, seed));
            var aucs = await MeanAucs.RunAsync(job, cells.Values, clusters with { Labels = sample }, ranked.Part<GeneList>(0));
            var table = await job.RunAsync(new TabulateMarkers(ranked, moments, aucs, cells.Data.GeneNames));
            return new FoundMarkers(table, ranked, moments);
        });
}

/// <summary>markers.tsv, and what it was made from.</summary>
internal sealed record FoundMarkers(Artifact<Table> Table, Artifact<RankedMarkers> Ranked, Artifact<GeneMoments> Moments)
{
    /// <summary>Those that are a marker of any cluster.</summary>
    public Artifact<GeneList> Genes => Ranked.Part<GeneList>(0);
}

/// <summary>One cluster's markers, best first, with their mean effects against the other clusters.</summary>
internal sealed record ClusterMarkers(
    int[] Genes, double[] CohensD, double[] LeastCohensD, double[] LogFoldChange, double[] DeltaDetected);

internal sealed record RankedMarkers(ClusterMarkers[] Clusters);

/// <summary>Part 0 lists the genes that are a marker of any cluster.</summary>
[Kind("rank-markers", 1)]
internal sealed record RankMarkers(Artifact<GeneMoments> Moments, int PerCluster = 50) : GatherStep<RankedMarkers>
{
    protected override RankedMarkers Run(StepContext context)
    {
        var moments = context.Load(Moments);
        ClusterMarkers[] clusters = [.. Enumerable.Range(0, moments.Groups).Select(cluster => Rank(moments, cluster))];
        context.SavePart(0, new GeneList([.. clusters.SelectMany(markers => markers.Genes).Distinct().Order()]));
        return new(clusters);
    }

    private ClusterMarkers Rank(GeneMoments moments, int cluster)
    {
        EffectSummary Summary(Effect effect) =>
            MomentEffects.Summarise(moments, effect, cluster, new(Median: false, MinRank: false));
        var cohen = Summary(Effect.CohensD);
        var genes = Array.FindAll(TopGenes.Rank(cohen.Mean, PerCluster), gene => cohen.Mean[gene] > 0);
        double[] Top(double[] all) => Arrays.Gather<double>(all, genes);
        return new(genes, Top(cohen.Mean), Top(cohen.Minimum), Top(Summary(Effect.LogFoldChange).Mean),
            Top(Summary(Effect.DeltaDetected).Mean));
    }
}

/// <summary>
/// The cells behind the AUCs. With 2,500 of a cluster the standard error is below 0.01, and the cost stops growing.
/// </summary>
[Kind("thin-groups", 1)]
internal sealed record ThinGroups(Artifact<Grouping> Groups, long Seed, int Most = 2500) : GatherStep<Grouping>
{
    protected override Grouping Run(StepContext context) =>
        StratifiedSample.Thin(context.Load(Groups), _ => Most, new(Seed, "marker sample"));
}

[Kind("tabulate-markers", 1)]
internal sealed record TabulateMarkers(
    Artifact<RankedMarkers> Ranked, Artifact<GeneMoments> Moments, Artifact<MeanAucs>[] Aucs, Artifact<GeneNames> Names)
        : GatherStep<Table>
{
    protected override Table Run(StepContext context)
    {
        var (clusters, moments, names) = (context.Load(Ranked).Clusters, context.Load(Moments), context.Load(Names));
        var aucs = context.LoadEach(Aucs)
            .SelectMany(
                block => block.Genes.Select((gene, at) => (gene, ByCluster: Array.ConvertAll(block.ByGroup, own => own[at]))))
            .ToDictionary();
        var rows = clusters.SelectMany((own, cluster) =>
            own.Genes.Select((gene, rank) => (Cluster: cluster, Rank: rank, Gene: gene))).ToArray();
        Column Effect(string name, Func<ClusterMarkers, double[]> of) =>
            Column.Fixed(name, Arrays.Concat(clusters.Select(of)), 4);
        return new("markers.tsv",
        [
            ResultTables.Labels("cluster", Array.ConvertAll(rows, row => row.Cluster)),
            ResultTables.Labels("rank", Array.ConvertAll(rows, row => row.Rank)),
            Column.Text("gene", Array.ConvertAll(rows, row => names.Symbols[row.Gene])),
            Column.Text("gene_id", Array.ConvertAll(rows, row => names.Ids[row.Gene])),
            Effect("cohens_d", own => own.CohensD), Effect("min_cohens_d", own => own.LeastCohensD),
            Column.Fixed("auc", Array.ConvertAll(rows, row => aucs[row.Gene][row.Cluster]), 4),
            Effect("log_fold_change", own => own.LogFoldChange), Effect("delta_detected", own => own.DeltaDetected),
            Column.Fixed("mean", Array.ConvertAll(rows, row => moments.MeansOf(row.Cluster)[row.Gene]), 4),
            Column.Fixed("detected", Array.ConvertAll(
                rows, row => (double)moments.Detected[row.Cluster * moments.Genes + row.Gene] / moments.Cells[row.Cluster]), 4),
        ]);
    }
}
