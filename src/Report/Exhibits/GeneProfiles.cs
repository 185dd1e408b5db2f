using ScClust.Formats.Tables;
using ScClust.Numerics;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>Some genes in each cluster. The values run by gene, then by cluster.</summary>
internal sealed record GeneProfiles(string[] Genes, string[] Clusters, double[][] Means, double[][] Detected, string Unit)
{
    private const int UsualGenes = 48, MostPerCluster = 10;

    /// <summary>Of these rows of cluster_means.tsv, or else of the chosen genes and leading markers. Null if none.</summary>
    public static GeneProfiles? Of(Result result, int[]? genes)
    {
        if (result["cluster_means.tsv"] is not { } means || result["cluster_detected.tsv"] is not { } detected) return null;
        if (detected.Rows != means.Rows) throw detected.Damaged($"does not fit {means.File}");
        genes ??= Leading(result, means["gene_id"].Factor);
        if (genes is [] || result.Clusters.Count == 0) return null;
        double[][] Values(Sheet table)
        {
            var byCluster = Array.ConvertAll(result.Clusters.Ids, id => table[id].Subset(genes).Numbers);
            return [.. genes.Select((_, gene) => Array.ConvertAll(byCluster, own => own[gene]))];
        }
        return new(Array.ConvertAll(genes, row => means["gene"][row]), result.Clusters.Names, Values(means), Values(detected),
            result.Parts.Unit);
    }

    /// <summary>Finds rows of cluster_means.tsv, which are those of the input. Null if the result has no such table.</summary>
    public static GeneIndex? Index(Result result)
    {
        if (result["cluster_means.tsv"] is not { } means) return null;
        string[] Names(string column) => Array.ConvertAll(Arrays.Sequence(means.Rows), row => means[column][row]);
        return new(Names("gene_id"), Names("gene"));
    }

    public static string[] Ids(Result result, int[] rows) =>
        Array.ConvertAll(rows, row => result["cluster_means.tsv"]!["gene_id"][row]);

    private static int[] Leading(Result result, Factor ids)
    {
        var each = Math.Clamp(UsualGenes / Math.Max(1, result.Clusters.Count), 1, MostPerCluster);
        List<string> chosen = [.. result.Parts.ChosenGenes];
        foreach (var own in MarkerExhibits.Ranked(result, "gene_id")) chosen.AddRange([.. own.Except(chosen).Take(each)]);
        return [.. ids.In([.. chosen]).Groups.Members().SelectMany(rows => rows.Take(1))];
    }
}
