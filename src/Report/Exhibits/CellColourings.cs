using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The ways to colour the cells of the map.</summary>
internal static class CellColourings
{
    public const int MostLevels = 500;
    private const int MostWholeLevels = 30;

    /// <summary>The columns of cells.tsv that say something, the clusterings first.</summary>
    public static IEnumerable<Field> Own(Result result) => result.Cells!.Without("cell", "qc", "map_x", "map_y").Fields
        .OrderBy(field => field.Name == "cluster" ? 0 : Clusters.LevelColumns.Contains(field.Name) ? 1 : 2)
        .Where(field => field.Name == "cluster" || IsUseful(field, result.Shown));

    /// <summary>The columns of the metadata, the batch first.</summary>
    public static IEnumerable<Field> Metadata(Result result) =>
        (result.Metadata?.Fields ?? []).OrderBy(field => field.Name != result.Batch);

    /// <summary>Whether these cells differ in it, and not just by each having a name.</summary>
    public static bool IsUseful(Field field, int[] cells) =>
        field.Subset(cells) is var own
            && (own.IsNumeric ? own.Numbers.Distinct().Skip(1).Any() : own.Factor.Levels.Length is > 1 and <= MostLevels);

    /// <summary>Text is, and so are batches and a few whole numbers.</summary>
    public static bool IsCategory(Result result, Field field) => !field.IsNumeric || field.Name == result.Batch
        || (field.Numbers.All(value => double.IsNaN(value) || double.IsInteger(value))
            && !field.Numbers.Distinct().Skip(MostWholeLevels).Any());

    public static Colouring OfOwn(Result result, Field field)
    {
        var shown = result.Shown;
        if (field.Name is "cluster" or "runner_up")
            return Colouring.Of(
                field.Name, field.Subset(shown).Factor.In(result.Clusters.Ids) with { Levels = result.Clusters.Names });
        if (Clusters.LevelColumns.Contains(field.Name)) return Colouring.Of(field.Name, field.Factor.Sorted()).Subset(shown);
        if (Array.Find(QualityMeasure.All, measure => measure.Column == field.Name) is { } quality)
            return OfNumbers(quality.Words, field.Subset(shown).Numbers);
        if (field.Name != "confidence") return OfMetadata(result, field);
        var values = field.Subset(shown).Numbers;
        return new(field.Name, values, null, ColourBar.Confidence(values.Where(double.IsFinite).DefaultIfEmpty().Min()));
    }

    public static Colouring OfMetadata(Result result, Field field) => IsCategory(result, field)
        ? Colouring.Of(field.Name, field.Factor.Sorted()).Subset(result.Shown)
        : OfNumbers(field.Name, field.Subset(result.Shown).Numbers);

    public static ColourBar BarOf(Result result, SampledGene gene) => ColourBar.For(
        result.Parts.Unit, gene.Lowest < 0 ? ColourScale.Centred : ColourScale.Amounts, [gene.Lowest, gene.Highest]);

    public static Colouring OfGene(Result result, SampledGene gene) =>
        new(gene.Symbol, gene.Values(result.Shown.Length), null, BarOf(result, gene));

    /// <summary>The scale leaves out the most extreme hundredth at each end, which would flatten all the rest.</summary>
    private static Colouring OfNumbers(string name, double[] values)
    {
        var sorted = Array.FindAll(values, double.IsFinite);
        Array.Sort(sorted);
        var ends = sorted is []
            ? []
            : Arrays.Gather<double>(sorted, [sorted.Length / 100, sorted.Length - 1 - sorted.Length / 100]);
        return new(name, values, null,
            ColourBar.For(name, ColourScale.Amounts, ends is [var low, var high] && low < high ? ends : sorted));
    }
}
