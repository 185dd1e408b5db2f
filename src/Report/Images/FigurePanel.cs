using ScClust.Report.Figures;

namespace ScClust.Report.Images;

/// <summary>One figure at its place in an image, with its title above and its key to the right.</summary>
internal sealed class FigurePanel(Figure figure, int left = 0, int top = 0)
{
    private const int Gap = 18, KeyLine = 18, BarHeight = 110, TickLength = 3, LongestTitle = 40;

    private static readonly Lettering Small = new(Size: 11);

    public int Width =>
        figure.Left + Math.Max(Label.Width(Title) * 6 / 5, figure.Width + Gap + Math.Max(BarWidth, LegendWidth));

    public int Height =>
        Above + Math.Max(figure.Height + figure.Bottom, LegendTop + (Math.Min(Entries.Length, LegendRows) + 1) * EntryHeight + 8);

    private string Title => Label.Short(figure.Title, LongestTitle);

    private int Above => Title.Length > 0 ? 32 : 12;

    private int Left => left + figure.Left;

    private int Top => top + Above;

    private int Bottom => Top + figure.Height;

    private Swatch[] Entries => figure.Legend?.Entries ?? [];

    private int BarWidth => figure.Bar is null ? 0 : Math.Max(80, Label.Width(Label.Short(figure.Bar.Label, LongestTitle))) + 8;

    private int LegendTop => figure.Bar is null ? 0 : BarHeight + 2 * KeyLine;

    private int LegendRows => Math.Max(6, (figure.Height - LegendTop) / KeyLine);

    private int EntryHeight => (int)Entries.Select(entry => entry.Size).Append(KeyLine).Max();

    private int EntryWidth => 36 + Entries.Select(entry => Label.Width(Label.Short(entry.Name))).DefaultIfEmpty().Max();

    private int LegendWidth => figure.Legend is null ? 0
        : Math.Max(Label.Width(Label.Short(figure.Legend.Title)) + 8,
            (Entries.Length + LegendRows - 1) / LegendRows * EntryWidth);

    public void Draw(IPen pen)
    {
        DrawMarks(pen);
        DrawAxes(pen);
        Write(pen, Title, Left, top + 16, new(Size: 14, Bold: true));
        foreach (var label in figure.Labels)
            Write(pen, label.Text, X(label.X), Y(label.Y) - label.Lift, new(Anchor.Middle, Bold: true, Halo: true));
        DrawKey(pen, Left + figure.Width + Gap);
    }

    // XML cannot hold control characters, and no font has them.
    private static void Write(IPen pen, string text, double x, double y, Lettering style)
    {
        var printable = string.Concat(text.Select(letter => char.IsControl(letter) || letter >= 0xFFFE ? ' ' : letter));
        if (text.Length > 0) pen.Text(printable, x, y, style);
    }

    private double X(double value) => Left + (value - figure.X.Min) / (figure.X.Max - figure.X.Min) * figure.Width;

    private double Y(double value) => Bottom - (value - figure.Y.Min) / (figure.Y.Max - figure.Y.Min) * figure.Height;

    private void DrawMarks(IPen pen)
    {
        if (figure.Heat is { } heat)
        {
            foreach (var (row, shades) in heat.Shades.Chunk(heat.Columns.Length).Index())
                foreach (var (start, end) in Axis.Runs(shades).Where(run => shades[run.Start] >= 0))
                    pen.Box(X(start), Y(heat.Rows.Length - row), X(end), Y(heat.Rows.Length - row - 1),
                        heat.Colours[shades[start]]);
        }
        foreach (var box in figure.Boxes) pen.Box(X(box.Left), Y(box.High), X(box.Right), Y(box.Low), box.Colour);
        foreach (var line in figure.Lines)
        {
            bool[] known = [.. line.X.Zip(line.Y, (x, y) => double.IsFinite(x + y))];
            foreach (var (start, end) in Axis.Runs(known).Where(run => run.End > run.Start && known[run.Start]))
                pen.Line(line with { X = Array.ConvertAll(line.X[start..end], X), Y = Array.ConvertAll(line.Y[start..end], Y) });
        }
        foreach (var dots in figure.Dots)
            for (var at = 0; at < dots.X.Length; at++)
                pen.Dot(X(dots.X[at]), Y(dots.Y[at]), dots.Sizes?[at] ?? dots.Size, dots.Colour);
    }

    private void DrawAxes(IPen pen)
    {
        void Rule(double[] x, double[] y) => pen.Line(new(Palette.Ink, x, y, Width: 0.8));
        Rule([Left, Left, Left + figure.Width], [Top, Bottom, Bottom]);
        var below = figure.Turned ? Small with { Anchor = Anchor.End, Turned = true } : Small with { Anchor = Anchor.Middle };
        foreach (var (at, text) in figure.X.Ticks)
        {
            Rule([X(at), X(at)], [Bottom, Bottom + TickLength]);
            Write(pen, text, X(at), Bottom + (below.Turned ? 6 : 12), below);
        }
        foreach (var (at, text) in figure.Y.Ticks)
        {
            Rule([Left - TickLength, Left], [Y(at), Y(at)]);
            Write(pen, text, Left - 6, Y(at), Small with { Anchor = Anchor.End });
        }
        Write(pen, figure.X.Label, Left + figure.Width / 2.0, Bottom + figure.Bottom - 14, new(Anchor.Middle));
        Write(pen, figure.Y.Label, left + 14, Top + figure.Height / 2.0, new(Anchor.Middle, Turned: true));
    }

    private void DrawKey(IPen pen, int x)
    {
        if (figure.Bar is { } bar)
        {
            if (bar.Label != figure.Title) Write(pen, Label.Short(bar.Label, LongestTitle), x, Top + 6, new());
            var (bottom, step) = (Top + KeyLine + BarHeight, (double)BarHeight / bar.Colours.Length);
            foreach (var (at, colour) in bar.Colours.Index())
                pen.Box(x, bottom - (at + 1) * step, x + 12, bottom - at * step, colour);
            Write(pen, bar.Ends[0], x + 18, bottom - 4, Small);
            Write(pen, bar.Ends[1], x + 18, bottom - BarHeight + 4, Small);
        }
        if (figure.Legend is null) return;
        if (figure.Legend.Title != figure.Title) Write(pen, Label.Short(figure.Legend.Title), x, Top + LegendTop + 6, new());
        foreach (var (at, entry) in Entries.Index())
        {
            var (across, down) = (x + at / LegendRows * EntryWidth, Top + LegendTop + 6 + (at % LegendRows + 1) * EntryHeight);
            pen.Dot(across + 8, down, entry.Size, entry.Colour);
            Write(pen, Label.Short(entry.Name), across + 24, down, Small);
        }
    }
}
