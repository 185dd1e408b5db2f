using ScClust.Formats.Results;

namespace ScClust.Report.Figures;

/// <summary>Colours that people with red-green colour blindness can tell apart, as far as their number allows.</summary>
internal static class Palette
{
    public const string Ink = "#1f2933", Missing = "#c4c9cf", Blue = "#0072b2", Red = "#d55e00";

    // Okabe and Ito's, then some of Paul Tol's.
    private static readonly string[] Distinct =
    [
        Blue, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", Red, "#332288", "#ddcc77", "#882255", "#44aa99", "#999933", "#555555",
    ];

    /// <summary>Past a dozen, the same hues return lighter and darker; labels must then tell them apart.</summary>
    public static string Category(int code) => code < 0 ? Missing : (code / Distinct.Length % 3) switch
    {
        0 => Distinct[code % Distinct.Length],
        1 => Mix(Distinct[code % Distinct.Length], "#ffffff", 0.45),
        _ => Mix(Distinct[code % Distinct.Length], "#000000", 0.35),
    };

    public static string Mix(string from, string to, double share) => "#" + Convert.ToHexStringLower(
        [.. Convert.FromHexString(from[1..])
            .Zip(Convert.FromHexString(to[1..]), (a, b) => (byte)Math.Round(a + (b - a) * share))]);
}

/// <summary>Numbers as colours: equal steps from the lowest to the highest, beyond which the ends hold.</summary>
internal sealed record ColourBar(string Label, double Lowest, double Highest, string[] Colours)
{
    private const int Steps = 33;

    // Each rises or falls steadily in lightness. The first starts at grey, so that dots without signal stay visible on white.
    private static readonly string[]
        Amounts = Ramp("#dfe2e5", "#a6d3c0", "#41a6b4", "#2468ab", "#253494", "#140b45"),
        Shares = Ramp("#ffffff", "#c6dbef", "#6baed6", "#2171b5", "#08306b"),
        Centred = Ramp("#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"),
        Warnings = Ramp("#5c0a36", "#c43c1c", "#f0a030", "#c9d3dc");

    /// <summary>Whether the strongest colour is that of the lowest value.</summary>
    public bool Falling => Colours == Warnings;

    public string[] Ends => [Axis.Rough(Math.Round(Lowest, 10)), Axis.Rough(Math.Round(Highest, 10))];

    public static ColourBar For(string label, ColourScale scale, IEnumerable<double> values)
    {
        var known = values.Where(double.IsFinite).DefaultIfEmpty();
        var (min, max) = (known.Min(), known.Max());
        return scale switch
        {
            ColourScale.Shares => new(label, 0, 1, Shares),
            ColourScale.Centred => new(label, -Math.Max(-min, max), Math.Max(-min, max), Centred),
            _ => new(label, min, max, Amounts),
        };
    }

    /// <summary>Low confidence is what should catch the eye.</summary>
    public static ColourBar Confidence(double lowest) =>
        new("confidence", Math.Min(0.5, Math.Floor(lowest * 10) / 10), 1, Warnings);

    /// <summary>The place of a value's colour; -1 for NaN.</summary>
    public int Shade(double value) => double.IsNaN(value) ? -1
        : Highest > Lowest ? (int)Math.Clamp((value - Lowest) / (Highest - Lowest) * Steps, 0, Steps - 1)
        : Colours == Centred ? Steps / 2 : 0;

    private static string[] Ramp(params string[] stops) => [.. Enumerable.Range(0, Steps).Select(step =>
    {
        var at = (stops.Length - 1.0) * step / (Steps - 1);
        var stop = Math.Min((int)at, stops.Length - 2);
        return Palette.Mix(stops[stop], stops[stop + 1], at - stop);
    })];
}
