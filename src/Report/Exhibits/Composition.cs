using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>What each cluster is made of, by batch, condition or any other category of the metadata.</summary>
internal static class Composition
{
    public const string Name = "composition";
    private const int MostColumns = 12, MostLevels = 60, MostBoxes = 20_000;

    /// <summary>By the given columns, or by each that suits, the batch first.</summary>
    public static Exhibit? Of(Result result, Field[]? by = null)
    {
        if (result.Clusters is not { Count: > 0, OfCells: { } clusters } || (by is null && result.Metadata is null)) return null;
        Field[] fields = by ?? [.. CellColourings.Metadata(result)
            .Where(field => CellColourings.IsCategory(result, field) && field.Factor.Levels.Length > 1)
            .Where(field => field.Name == result.Batch || field.Factor.Levels.Length <= MostLevels)
            .Where(field => field.Factor.Levels.Length * clusters.Levels.Length <= MostBoxes)];
        if (fields is []) return null;
        if (Array.Find(fields, field => field.Factor.Levels.Length > CellColourings.MostLevels && by is not null) is { } endless)
            throw new InputException(
                $"{InputFile.Quote(endless.Name)} has too many values for bars. Choose a column of categories.");
        var caption = "A cluster that comes from one batch alone may be a batch effect. The last bar has all clustered cells."
            + (fields.Length > MostColumns ? $" These are the first {MostColumns} of {fields.Length} columns." : "");
        var figures =
            Array.ConvertAll(by ?? [.. fields.Take(MostColumns)], field => Bars(clusters, result.Clusters.Names, field));
        return new(Name, "Composition", caption, figures) { Choice = "By" };
    }

    private static Figure Bars(Factor clusters, string[] names, Field field)
    {
        var groups = field.Factor.Sorted();
        string[] bars = [.. names, "all"], levels = [.. groups.Levels, "NA"];
        var (counts, sizes) = (new int[bars.Length * levels.Length], new int[bars.Length]);
        for (var cell = 0; cell < clusters.Codes.Length; cell++)
        {
            if (clusters.Codes[cell] < 0) continue;
            foreach (var bar in (ReadOnlySpan<int>)[clusters.Codes[cell], names.Length])
            {
                counts[bar * levels.Length + (groups.Codes[cell] < 0 ? groups.Levels.Length : groups.Codes[cell])]++;
                sizes[bar]++;
            }
        }
        int[] barOf = [.. counts.Select((_, at) => at / levels.Length)];
        int[] levelOf = [.. counts.Select((_, at) => at % levels.Length)];
        double[] shares = [.. counts.Select((count, at) => 100.0 * count / sizes[barOf[at]])];
        var colours = Colouring.Of(
            field.Name, groups with { Codes = Array.ConvertAll(levelOf, level => level < groups.Levels.Length ? level : -1) });
        string Tip(int at) => $"{levels[levelOf[at]]} in {bars[barOf[at]]}: "
            + $"{counts[at]:N0} {(counts[at] == 1 ? "cell" : "cells")}, {shares[at]:F1}%";
        return Charts.Bars(new(bars, barOf), shares, colours, ("cluster", "% of cells"), Tip) with { Title = field.Name };
    }
}
