using ScClust.Numerics;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The shown cells at their places.</summary>
internal sealed class CellMap(Result result)
{
    public const string XLabel = "UMAP 1", YLabel = "UMAP 2";
    private const int Pixels = 480, MostLabels = 100;

    public double[] X { get; } = result.Cells!["map_x"].Subset(result.Shown).Numbers;

    public double[] Y { get; } = result.Cells!["map_y"].Subset(result.Shown).Numbers;

    /// <summary>Empty if all cells are shown.</summary>
    public static string SampleNote(Result result) => result.Shown.Length < result.Mapped
        ? $"The map shows a random {result.Shown.Length:N0} of {result.Mapped:N0} cells, with every cluster among them; small "
            + "clusters get more than their share."
        : "";

    /// <summary>Each category's name, on its cell nearest to their median, which may lie between two islands.</summary>
    public Label[] Labels(Colouring colours) => colours.Legend is not { Entries: { Length: <= MostLabels } entries } ? [] :
    [
        .. Arrays.Sequence(X.Length).GroupBy(colours.Shade).Where(cells => cells.Key >= 0).OrderBy(cells => cells.Key).Select(cells =>
        {
            double Median(double[] values) => cells.Select(cell => values[cell]).Order().ElementAt(cells.Count() / 2);
            var (x, y) = (Median(X), Median(Y));
            var middle = cells.MinBy(cell => double.Hypot(X[cell] - x, Y[cell] - y));
            return new Label(X[middle], Y[middle], Label.Short(entries[cells.Key].Name));
        }),
    ];

    public Figure Draw(Colouring colours, bool labelled)
    {
        var half = 0.52 * Math.Max(X.Max() - X.Min(), Y.Max() - Y.Min());
        Axis Centred(string label, double[] values) =>
            Axis.Around(label, [(values.Min() + values.Max()) / 2 - half, (values.Min() + values.Max()) / 2 + half]) with { Ticks = [] };
        return new(colours.Name, Centred(XLabel, X), Centred(YLabel, Y), Pixels, Pixels)
        {
            Dots = colours.Paint(X, Y, Colouring.DotSize(X.Length, Pixels)),
            Labels = labelled ? Labels(colours) : [],
            Legend = colours.Legend,
            Bar = colours.Bar,
        };
    }
}
