namespace ScClust.Report.Figures;

/// <summary>A chart reduced to marks in data coordinates, so that the page and image files draw the same thing.</summary>
/// <param name="Title">Tells it from the other figures of its exhibit; empty if it is alone.</param>
/// <param name="X">The horizontal axis.</param>
/// <param name="Y">The vertical axis.</param>
/// <param name="Width">Of the area inside the axes, in pixels.</param>
/// <param name="Height">The same.</param>
internal sealed record Figure(string Title, Axis X, Axis Y, int Width = 440, int Height = 260)
{
    public Heat? Heat { get; init; }

    public Box[] Boxes { get; init; } = [];

    public Line[] Lines { get; init; } = [];

    public Dots[] Dots { get; init; } = [];

    public Label[] Labels { get; init; } = [];

    public Legend? Legend { get; init; }

    public ColourBar? Bar { get; init; }

    /// <summary>Whether the names on the horizontal axis must be turned to fit.</summary>
    public bool Turned => X.Ticks.Zip(X.Ticks.Skip(1)).Any(pair =>
        Math.Abs(pair.Second.At - pair.First.At) / (X.Max - X.Min) * Width
        < 3 + (Label.Width(pair.First.Text) + Label.Width(pair.Second.Text)) / 2);

    /// <summary>The room for the names and the label of each axis.</summary>
    public int Left => 36 + Y.Ticks.Select(tick => Label.Width(tick.Text)).DefaultIfEmpty().Max();

    public int Bottom => 32 + X.Ticks.Select(tick => Turned ? Label.Width(tick.Text) : 14).DefaultIfEmpty().Max();
}

internal sealed record Box(string Colour, double Left, double Right, double Low, double High, string Tip);

/// <summary>A NaN breaks the line.</summary>
internal sealed record Line(string Colour, double[] X, double[] Y, bool Dashed = false, double Width = 1.5);

/// <summary>Round marks of one colour, with a diameter in pixels for all or for each.</summary>
internal sealed record Dots(string Colour, double[] X, double[] Y, double Size, double[]? Sizes = null, string[]? Tips = null);

/// <summary>Text that is centred on a point, or some pixels above it.</summary>
internal sealed record Label(double X, double Y, string Text, int Lift = 0)
{
    /// <summary>A generous guess at the pixels that text takes.</summary>
    public static int Width(string text) => (int)text.Sum(letter => letter > 0x2E7F ? 12 : char.IsUpper(letter) ? 8.4 : 7);

    public static string Short(string text, int most = 24) => text.Length <= most ? text
        : string.Concat(text.AsSpan(0, most - (char.IsLowSurrogate(text[most - 1]) ? 2 : 1)), "…");
}

/// <summary>A grid that fills the axes, row after row from the top.</summary>
/// <param name="Rows">Their names.</param>
/// <param name="Columns">Their names.</param>
/// <param name="Colours">The palette.</param>
/// <param name="Shades">Each field's place in the palette; -1 leaves it blank.</param>
/// <param name="Values">Each field's value; null if the shades are the entries of the legend.</param>
internal sealed record Heat(string[] Rows, string[] Columns, string[] Colours, int[] Shades, double[]? Values);

internal sealed record Legend(string Title, Swatch[] Entries)
{
    public static Legend Of(string title, string[] levels) =>
        new(title, [.. levels.Select((level, code) => new Swatch(level, Palette.Category(code)))]);
}

internal sealed record Swatch(string Name, string Colour, double Size = 10);
