using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Report.Reading;

namespace ScClust.Report.Figures;

/// <summary>A colour for each of some items, by category or by number.</summary>
/// <param name="Name">What the colours stand for.</param>
/// <param name="Values">Each item's number, or its place in the legend; NaN if it has none.</param>
/// <param name="Legend">For categories.</param>
/// <param name="Bar">For numbers.</param>
internal sealed record Colouring(string Name, double[] Values, Legend? Legend, ColourBar? Bar)
{
    // Categories take turns in so many rounds, so that the last does not bury the others.
    private const int Rounds = 4;

    public string[] Colours => Bar?.Colours ?? Array.ConvertAll(Legend!.Entries, entry => entry.Colour);

    public static Colouring Of(string name, Factor factor) =>
        new(name, Array.ConvertAll(factor.Codes, code => code < 0 ? double.NaN : code), Legend.Of(name, factor.Levels), null);

    public static Colouring Of(string name, double[] values, ColourScale scale) =>
        new(name, values, null, ColourBar.For(name, scale, values));

    /// <summary>Whole numbers take their colours in rising order, so that a cluster has the same one in every figure.</summary>
    public static Colouring Of(string name, Field field, ColourScale scale) => scale == ColourScale.Categories
        ? Of(name, field.Factor.Levels.All(level => int.TryParse(level, out _)) ? field.Factor.Sorted() : field.Factor)
        : Of(name, field.Numbers, scale);

    public Colouring Subset(int[] items) => this with { Values = Arrays.Gather<double>(Values, items) };

    public int Shade(int item) => Bar?.Shade(Values[item]) ?? (double.IsNaN(Values[item]) ? -1 : (int)Values[item]);

    /// <summary>The items as dots, those of the palest colour first.</summary>
    public Dots[] Paint(double[] x, double[] y, double size, double[]? sizes = null, Func<int, string>? tip = null)
    {
        var colours = Colours;
        return [.. Enumerable.Range(0, x.Length).Where(item => double.IsFinite(x[item] + y[item]))
            .GroupBy(item => (Round: Bar is null && x.Length > 1000 ? item % Rounds : 0, Shade: Shade(item)))
            .OrderBy(group => group.Key.Shade >= 0).ThenBy(group => group.Key.Round)
            .ThenBy(group => Bar is { Falling: true } ? -group.Key.Shade : group.Key.Shade)
            .Select(group =>
            {
                int[] items = [.. group];
                return new Dots(
                    group.Key.Shade < 0 ? Palette.Missing : colours[group.Key.Shade], Arrays.Gather<double>(x, items),
                    Arrays.Gather<double>(y, items), size, sizes is null ? null : Arrays.Gather<double>(sizes, items),
                    tip is null ? null : [.. items.Select(tip)]);
            })];
    }

    /// <summary>A diameter at which so many dots neither vanish nor merge.</summary>
    public static double DotSize(int dots, int pixels) => Math.Round(Math.Clamp(0.35 * pixels / Math.Sqrt(dots), 2, 8), 1);
}
