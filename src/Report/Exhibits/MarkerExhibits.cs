using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The words of <c>--scale</c>: what is done to each gene's means across the clusters.</summary>
internal enum GeneScale
{
    None,
    Centred,
    ZScore,
}

/// <summary>The genes that tell clusters apart.</summary>
internal static class MarkerExhibits
{
    public const string HeatMapName = "heat-map", BubblesName = "bubbles";

    /// <summary>One column of markers.tsv for each cluster, best first.</summary>
    public static string[][] Ranked(Result result, string column) => result["markers.tsv"] is { } markers
        ? Array.ConvertAll(markers["cluster"].Factor.In(result.Clusters.Ids).Groups.Members(),
            rows => Array.ConvertAll(rows, row => markers[column][row]))
        : Array.ConvertAll(result.Clusters.Ids, _ => Array.Empty<string>());

    public static Exhibit? Table(Result result)
    {
        if (result["markers.tsv"] is not { } markers) return null;
        const string Caption = "Effects are means over the comparisons with each other cluster. A high min_cohens_d marks a gene "
            + "that sets the cluster apart from every other. There are no p-values: the clusters were found on the same data, "
            + "so they would mislead.";
        var (ids, same) =
            (markers["cluster"].Factor, markers["gene"].Factor.Levels.SequenceEqual(markers["gene_id"].Factor.Levels));
        var named = ids with { Levels = Array.ConvertAll(ids.Levels, result.Clusters.NameOf) };
        var clusters =
            new Field(Column.Text("cluster", Array.ConvertAll(Arrays.Sequence(markers.Rows), named.NameOf)), markers.File);
        return new("markers", "All markers", Caption)
        {
            Table = markers with { Fields = [clusters, .. markers.Without("cluster", same ? "gene_id" : null).Fields] },
        };
    }

    public static Exhibit? HeatMap(GeneProfiles? genes, GeneScale? only = null) => genes is null ? null : Alternatives(
        new(HeatMapName, "Marker heat map",
            "Each gene's mean in each cluster. Centring subtracts the gene's mean over the clusters."),
        genes, only, [GeneScale.Centred, GeneScale.None], colours => Charts.HeatMap(
            genes.Clusters, genes.Genes, colours, ("gene", "cluster"), Size(genes)));

    public static Exhibit? Bubbles(GeneProfiles? genes, GeneScale? only = null) => genes is null ? null : Alternatives(
        new(BubblesName, "Bubble plot",
            "The area of a dot is the share of a cluster's cells that express the gene, and its colour their mean, zeros "
            + "included. Z-scores put weak and strong genes on one scale, and can make small differences look large."),
        genes, only, [GeneScale.None, GeneScale.ZScore], colours =>
        {
            var (columns, rows, (width, height)) = (genes.Genes.Length, genes.Clusters.Length, Size(genes));
            var (fields, widest) = (Arrays.Sequence(rows * columns), Math.Min(width / columns, height / rows) - 1);
            double Share(int at) => genes.Detected[at % columns][at / columns];
            double Diameter(double share) => Math.Round(widest * Math.Sqrt(share), 1);
            var down = Axis.Categories("cluster", genes.Clusters, height, downwards: true);
            return new("", Axis.Categories("gene", genes.Genes, width), down, width, height)
            {
                Dots = colours.Paint(
                    Array.ConvertAll(fields, at => Share(at) < 0.005 ? double.NaN : at % columns + 0.5),
                    Array.ConvertAll(fields, at => rows - at / columns - 0.5), widest,
                    Array.ConvertAll(fields, at => Diameter(Share(at))),
                    at => $"{genes.Genes[at % columns]} in {genes.Clusters[at / columns]}\n"
                        + $"{100 * Share(at):F0}%, {Axis.Number(colours.Values[at])}"),
                Bar = colours.Bar,
                Legend = new("expressing",
                    Array.ConvertAll([10, 50, 100], share => new Swatch($"{share}%", "#7b8794", Diameter(share / 100.0)))),
            };
        });

    private static (int, int) Size(GeneProfiles genes) =>
        (Charts.Span(genes.Genes.Length, 26, 1000), Charts.Span(genes.Clusters.Length, 26, 500));

    private static Exhibit Alternatives(
        Exhibit exhibit, GeneProfiles genes, GeneScale? only, GeneScale[] usual, Func<Colouring, Figure> draw)
    {
        GeneScale[] scales = only is { } scale ? [scale] : genes.Clusters.Length > 1 ? usual : [GeneScale.None];
        var figures = Array.ConvertAll(scales, scale => draw(Colours(genes, scale)) with { Title = Words(scale) });
        return exhibit with { Choice = "Values", Figures = figures };
    }

    private static string Words(GeneScale scale) =>
        scale switch { GeneScale.None => "mean", GeneScale.Centred => "centred mean", _ => "z-score" };

    private static Colouring Colours(GeneProfiles genes, GeneScale scale)
    {
        var scaled = scale == GeneScale.None ? genes.Means : Array.ConvertAll(genes.Means, own =>
        {
            var mean = own.Average();
            var deviation = scale == GeneScale.Centred
                ? 1
                : Math.Sqrt(own.Sum(value => (value - mean) * (value - mean)) / (own.Length - 1));
            return Array.ConvertAll(own, value => deviation > 1e-9 ? Math.Round((value - mean) / deviation, 3) : 0);
        });
        return Colouring.Of(
            scale == GeneScale.ZScore ? Words(scale) : $"{Words(scale)} {genes.Unit}",
            [.. Enumerable.Range(0, genes.Clusters.Length).SelectMany(cluster => scaled.Select(own => own[cluster]))],
            scale == GeneScale.None ? ColourScale.Amounts : ColourScale.Centred);
    }
}
