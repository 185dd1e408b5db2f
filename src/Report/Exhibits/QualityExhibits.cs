using ScClust.Formats.Results;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>A measure of quality: its column of cells.tsv, the finding that holds its limit, and its name in words.</summary>
internal sealed record QualityMeasure(string Column, string Limit, string Words, bool Log)
{
    public static readonly QualityMeasure[] All =
    [
        new("total", "minimumTotal", "total counts", Log: true), new("genes", "minimumGenes", "detected genes", Log: true),
        new("mito_share", "maximumMitoShare", "mitochondrial share", Log: false),
    ];
}

/// <summary>What went into the clustering.</summary>
internal static class QualityExhibits
{
    private const int MostBins = 50;

    public static Exhibit? Elbow(Result result) => Sections.Draw(
        new("elbow", "Elbow plot",
            "The share of the variance in each principal component that was used. The curve should have flattened by its end.",
            SectionKind.Lines, "components.tsv")
        { X = "component", Y = "share", XLabel = "principal component", YLabel = "share of variance" },
        result);

    public static Exhibit? Filtering(Result result)
    {
        if (result.Cells?.Find("qc")?.Factor.In(["pass", "empty"]).Codes is not { } fates) return null;
        Figure[] figures = [.. QualityMeasure.All.Select(measure => Histogram(result, measure, fates)).OfType<Figure>()];
        var caption = !fates.Contains(-1)
            ? "No cell was filtered by these measures."
            : "The whole bars are the cells before filtering, and their blue parts those after it. A cell is filtered if "
                + "it lies beyond any dashed line.";
        return figures is []
            ? null
            : new("qc", "Quality control", caption + (fates.Contains(1) ? " Empty barcodes are not drawn." : ""), figures);
    }

    private static Figure? Histogram(Result result, QualityMeasure measure, int[] fates)
    {
        if (result.Cells!.Find(measure.Column)?.Numbers is not { } numbers) return null;
        double Place(double value) => measure.Log ? Math.Log10(value) : value;
        string Words(double place) => Axis.Number(measure.Log ? Math.Pow(10, place) : place);
        double[] places = [.. numbers.Select((value, cell) => fates[cell] == 1 ? double.NaN : Place(value))];
        var known = Array.FindAll(places, double.IsFinite);
        if (known is [] || (known.Min(), known.Max()) is var (min, max) && min == max) return null;

        var bins = Math.Clamp((int)(2 * Math.Sqrt(known.Length)), 5, MostBins);
        var (kept, all, step) = (new double[bins], new double[bins], (max - min) / bins);
        for (var cell = 0; cell < places.Length; cell++)
        {
            if (!double.IsFinite(places[cell])) continue;
            var bin = Math.Min(bins - 1, (int)((places[cell] - min) / step));
            all[bin]++;
            if (fates[cell] == 0) kept[bin]++;
        }
        Box Bar(int bin, string colour, double low, double high) => new(
            colour, min + bin * step, min + (bin + 1) * step, low, high,
            $"{Words(min + bin * step)} to {Words(min + (bin + 1) * step)}: {all[bin]:N0} cells, {kept[bin]:N0} kept");
        var limit = result.Finding(measure.Limit);
        double[] ends = [min, max, Place(limit ?? double.NaN)];
        return new Figure(
            limit is null ? measure.Words
            : measure.Log ? $"{measure.Words}: at least {Axis.Number(Math.Ceiling(limit.Value))}"
            : $"{measure.Words}: at most {Axis.Rough(limit.Value)}",
            measure.Log ? Axis.Logarithmic($"{measure.Words} (log scale)", ends) : Axis.Around(measure.Words, ends),
            Axis.Around("cells", all, fromZero: true), 290, 190)
        {
            Boxes = [.. Enumerable.Range(0, bins)
                .SelectMany(bin => new[] { Bar(bin, Palette.Blue, 0, kept[bin]), Bar(bin, Palette.Red, kept[bin], all[bin]) })
                .Where(box => box.High > box.Low)],
            Legend = new("cells", [new("kept", Palette.Blue), new("filtered", Palette.Red)]),
        }.Marked(x: double.IsFinite(ends[2]) ? ends[2] : null);
    }
}
