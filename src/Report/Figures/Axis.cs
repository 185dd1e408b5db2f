using System.Globalization;

namespace ScClust.Report.Figures;

internal sealed record Tick(double At, string Text);

/// <summary>A linear axis with its ticks chosen. Categories and logarithms are matters of where the ticks stand.</summary>
internal sealed record Axis(string Label, double Min, double Max, Tick[] Ticks)
{
    // What a line of text needs.
    public const int LinePixels = 14;

    /// <summary>Round ticks, and a little room around the values.</summary>
    public static Axis Around(string label, IEnumerable<double> values, bool fromZero = false)
    {
        var (min, max) = Range(values, fromZero);
        var rough = (max - min) / 6;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = unit * (rough / unit) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        if (step < 1 && max - min > 2 && values.Where(double.IsFinite).All(double.IsInteger)) step = 1;
        var first = Math.Ceiling(min / step);
        var places = Enumerable.Range(0, 12).Select(tick => (first + tick) * step).Where(at => at <= max);
        return new(label, min, max, [.. places.Select(at => new Tick(at, Number(at)))]);
    }

    /// <summary>For values that are logarithms to base 10.</summary>
    public static Axis Logarithmic(string label, IEnumerable<double> logs)
    {
        var (min, max) = Range(logs, fromZero: false);
        int[] multiples = max - min > 2.5 ? [1] : max - min > 0.8 ? [1, 2, 5] : [];
        var values = multiples is []
            ? Around(label, [Math.Pow(10, min), Math.Pow(10, max)]).Ticks.Select(tick => tick.At)
            : Enumerable.Range((int)Math.Floor(min), (int)(max - min) + 2)
                .SelectMany(power => multiples.Select(by => by * Math.Pow(10, power)));
        var ticks = values.Select(value => new Tick(Math.Log10(value), Number(value)));
        return new(label, min, max, [.. ticks.Where(tick => tick.At >= min && tick.At <= max)]);
    }

    /// <summary>Item i lies between i and i + 1. A run of one name gets one tick; names that would collide get none.</summary>
    public static Axis Categories(string label, string[] names, int pixels, bool downwards = false)
    {
        var (ticks, least) = (new List<Tick>(), (LinePixels - 1.0) * names.Length / pixels);
        foreach (var (start, end) in Runs(names))
            if (ticks is [] || (start + end) / 2.0 - ticks[^1].At >= least)
                ticks.Add(new((start + end) / 2.0, Figures.Label.Short(names[start])));
        return new(label, 0, names.Length,
            [.. downwards ? ticks.Select(tick => tick with { At = names.Length - tick.At }) : ticks]);
    }

    public static IEnumerable<(int Start, int End)> Runs<T>(T[] items) where T : IEquatable<T>
    {
        int[] starts =
            [.. Enumerable.Range(0, items.Length).Where(at => at == 0 || !items[at].Equals(items[at - 1])), items.Length];
        return starts.Zip(starts.Skip(1));
    }

    public static string Number(double value) =>
        double.IsNaN(value) ? "NA"
        : Math.Abs(value) is >= 1000 and < 1e9 ? value.ToString("N0", CultureInfo.InvariantCulture)
        : (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    /// <summary>To three digits, or to a whole number if that has more.</summary>
    public static string Rough(double value) =>
        Math.Abs(value) >= 100 ? Number(Math.Round(value)) : (value + 0.0).ToString("G3", CultureInfo.InvariantCulture);

    private static (double Min, double Max) Range(IEnumerable<double> values, bool fromZero)
    {
        var known = values.Where(double.IsFinite).DefaultIfEmpty();
        var (min, max) = fromZero ? (Math.Min(0, known.Min()), Math.Max(0, known.Max())) : (known.Min(), known.Max());
        var room = max > min ? 0.04 * (max - min) : Math.Max(0.5, Math.Abs(max) / 10);
        return (fromZero && min == 0 ? 0 : min - room, max + room);
    }
}
