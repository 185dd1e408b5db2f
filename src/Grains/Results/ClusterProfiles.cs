using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Results;

internal sealed record ProfileTables(Artifact<Table>[] Tables);

/// <summary>Every gene's mean and share detected in each cluster, and how alike the clusters are in their markers.</summary>
[Kind("profile-clusters", 1)]
internal sealed record ProfileClusters(FoundMarkers Markers, Artifact<GeneNames> Names) : GatherStep<ProfileTables>
{
    // Any two points lie on a line.
    private const int FewestGenesToCorrelate = 3;

    protected override ProfileTables Run(StepContext context)
    {
        var (moments, names) = (context.Load(Markers.Moments), context.Load(Names));
        Table ByGene(string file, Func<int, double[]> of) => new(file,
        [
            Column.Text("gene", names.Symbols), Column.Text("gene_id", names.Ids),
            .. Enumerable.Range(0, moments.Groups).Select(cluster => Column.Fixed($"{cluster + 1}", of(cluster), 3)),
        ]);
        double[] Detected(int cluster) => Array.ConvertAll(
            moments.Detected[(cluster * moments.Genes)..((cluster + 1) * moments.Genes)],
            cells => (double)cells / moments.Cells[cluster]);
        Table[] tables =
        [
            ByGene("cluster_means.tsv", cluster => moments.MeansOf(cluster).ToArray()), ByGene("cluster_detected.tsv", Detected),
            .. Similarity(moments, context.Load(Markers.Genes).Rows),
        ];
        return new([.. tables.Select((table, part) => context.SavePart(part, table))]);
    }

    private static Table[] Similarity(GeneMoments moments, int[] genes)
    {
        var clusters = Arrays.Sequence(moments.Groups);
        var means = Array.ConvertAll(clusters, cluster => Arrays.Gather(moments.MeansOf(cluster), genes));
        if (clusters.Length < 2 || genes.Length < FewestGenesToCorrelate || !means.All(own => own.Min() < own.Max())) return [];
        var distances = CorrelationDistances.Pearson(new(genes.Length, Arrays.Concat(means)), absolute: false);
        var correlations = Array.ConvertAll(clusters, a => Array.ConvertAll(clusters, b => 1 - distances[a, b]));
        return
        [
            ResultTables.BetweenClusters("similarity.tsv", correlations),
            ResultTables.Tree("cluster_tree.tsv", Agglomeration.Build(distances, Linkage.Average), leaf => $"{leaf + 1}"),
        ];
    }
}
