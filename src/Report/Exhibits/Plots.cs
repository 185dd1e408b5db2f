using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The options of <c>scclust plot</c>.</summary>
/// <param name="Genes">Rows of cluster_means.tsv; none for the usual genes.</param>
/// <param name="By">Columns of cells.tsv or metadata.tsv.</param>
/// <param name="Scale">Null for the figure's usual one.</param>
internal sealed record PlotOptions(int[] Genes, string[] By, GeneScale? Scale);

/// <summary>The figures that can be written to files, by their names.</summary>
internal static class Plots
{
    public const string Map = "map";

    /// <summary>What this result can show.</summary>
    public static IEnumerable<(string Kind, string Title)> Kinds(Result result) =>
    [
        .. result.Shown is [] ? [] : new[] { (Map, "Map of the cells") },
        .. Drawn(result).Select(exhibit => (exhibit.Name, exhibit.Title)),
    ];

    public static Figure[] Of(Result result, string kind, PlotOptions options)
    {
        var byGenes = kind is MarkerExhibits.HeatMapName or MarkerExhibits.BubblesName;
        var genes = byGenes ? GeneProfiles.Of(result, options.Genes is [] ? null : options.Genes) : null;
        var figures = kind switch
        {
            Map => result.Shown is [] ? null : Maps(result, options),
            MarkerExhibits.HeatMapName => MarkerExhibits.HeatMap(genes, options.Scale)?.Figures[..1],
            MarkerExhibits.BubblesName => MarkerExhibits.Bubbles(genes, options.Scale)?.Figures[..1],
            Composition.Name when options.By is not [] =>
                Composition.Of(result, Array.ConvertAll(options.By, name => Column(result, name)))?.Figures,
            _ => Drawn(result).FirstOrDefault(exhibit => exhibit.Name == kind)?.Figures,
        };
        return figures is null
            ? throw new InputException($"This result has no figure {InputFile.Quote(kind)}. "
                + $"Choose from: {string.Join(", ", Kinds(result).Select(known => known.Kind).DefaultIfEmpty("none"))}.")
            : byGenes ? [figures[0] with { Title = "" }] : figures;
    }

    /// <summary>Refuses options that would have no effect on this kind of figure.</summary>
    public static void Check(string kind, bool genes, bool by, bool scale)
    {
        (string Option, bool Given, string[] Kinds)[] rules =
        [
            ("--genes", genes, [Map, MarkerExhibits.BubblesName, MarkerExhibits.HeatMapName]),
            ("--by", by, [Map, Composition.Name]),
            ("--scale", scale, [MarkerExhibits.BubblesName, MarkerExhibits.HeatMapName]),
        ];
        foreach (var (option, given, kinds) in rules)
            if (given && !kinds.Contains(kind))
                throw new InputException($"{option} is for {string.Join(" or ", kinds)}. Leave it out, or plot one of those.");
    }

    private static IEnumerable<Exhibit> Drawn(Result result) =>
        Chapter.Of(result).SelectMany(chapter => chapter.Exhibits).Where(exhibit => exhibit.Figures is not []);

    private static Figure[] Maps(Result result, PlotOptions options)
    {
        var map = new CellMap(result);
        Figure ByColumn(string name) => Column(result, name) is var field && field == result.Cells!.Find(name)
            ? map.Draw(CellColourings.OfOwn(result, field), labelled: Clusters.LevelColumns.Contains(name))
            : map.Draw(CellColourings.OfMetadata(result, field), labelled: false);
        Figure ByGene(string id) =>
            map.Draw(CellColourings.OfGene(result, result.Parts.Sample!.Genes.First(gene => gene.Id == id)), labelled: false);
        string[] columns = options is { By: [], Genes: [] } ? ["cluster"] : options.By;
        return [.. columns.Select(ByColumn), .. GeneProfiles.Ids(result, options.Genes).Select(ByGene)];
    }

    /// <summary>A column of the metadata that shares its name with one of cells.tsv is "metadata:NAME".</summary>
    private static Field Column(Result result, string name)
    {
        const string Prefix = "metadata:";
        Field[] own = result.Cells?.Without("cell").Fields ?? [], given = result.Metadata?.Fields ?? [];
        var field = own.Concat(given).FirstOrDefault(field => field.Name == name)
            ?? Array.Find(given, field => Prefix + field.Name == name)
            ?? throw new InputException($"The cells have no column {InputFile.Quote(name)}. "
                + $"Choose from: {string.Join(", ", own.Concat(given).Take(60).Select(field => field.Name))}.");
        return field.IsNumeric || field.Factor.Levels.Length <= CellColourings.MostLevels ? field : throw new InputException(
            $"{InputFile.Quote(name)} has {field.Factor.Levels.Length:N0} values, too many for colours. Choose another column.");
    }
}
