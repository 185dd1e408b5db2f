using ScClust.Numerics;
using ScClust.Numerics.Partitions;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The shown cells at their places.</summary>
internal sealed class CellMap(Result result)
{
    private const int Pixels = 480, MostLabels = 100, Lift = 14;

    // The share of the map's width within which a label covers dots.
    private const double Covered = 0.03;

    private double? _extent;

    public double[] X { get; } = result.Cells!["map_x"].Subset(result.Shown).Numbers;

    public double[] Y { get; } = result.Cells!["map_y"].Subset(result.Shown).Numbers;

    public string[] Axes { get; } = [$"{result.Parts.Map} 1", $"{result.Parts.Map} 2"];

    private double Extent => _extent ??= Math.Max(X.Max() - X.Min(), Y.Max() - Y.Min());

    /// <summary>Empty if all cells are shown.</summary>
    public static string SampleNote(Result result) => result.Shown.Length < result.Mapped
        ? $"The map shows a random {result.Shown.Length:N0} of {result.Mapped:N0} cells, with every cluster among them; small "
            + "clusters get more than their share."
        : "";

    /// <summary>Each category's name, on its cells.</summary>
    public Label[] Labels(Colouring colours) => colours.Legend?.Entries is not { Length: > 1 and <= MostLabels } entries ? [] :
    [
        .. new Grouping(entries.Length, [.. Enumerable.Range(0, X.Length).Select(colours.Shade)]).Members()
            .Zip(entries, (cells, entry) => cells is [] ? null : Place(Label.Short(entry.Name), cells)).OfType<Label>(),
    ];

    public Figure Draw(Colouring colours, bool labelled)
    {
        Axis Centred(string label, double[] values)
        {
            var (middle, half) = ((values.Min() + values.Max()) / 2, 0.52 * Extent);
            return Axis.Around(label, [middle - half, middle + half]) with { Ticks = [] };
        }
        return new(colours.Name, Centred(Axes[0], X), Centred(Axes[1], Y), Pixels, Pixels)
        {
            Dots = colours.Paint(X, Y, Colouring.DotSize(X.Length, Pixels)),
            Labels = labelled ? Labels(colours) : [],
            Legend = colours.Legend,
            Bar = colours.Bar,
        };
    }

    /// <summary>At the cell nearest to the median, which may lie between two islands; above a group that it would hide.</summary>
    private Label Place(string name, int[] cells)
    {
        double Median(double[] values)
        {
            var own = Arrays.Gather<double>(values, cells);
            Array.Sort(own);
            return own[own.Length / 2];
        }
        var (x, y) = (Median(X), Median(Y));
        var distances = Array.ConvertAll(cells, cell => double.Hypot(X[cell] - x, Y[cell] - y));
        var middle = cells[Array.IndexOf(distances, distances.Min())];
        var near = Array.FindAll(cells, cell => double.Hypot(X[cell] - X[middle], Y[cell] - Y[middle]) <= Covered * Extent);
        return 2 * near.Length > cells.Length
            ? new(X[middle], near.Max(cell => Y[cell]), name, Lift)
            : new(X[middle], Y[middle], name);
    }
}
