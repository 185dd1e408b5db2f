using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>Draws a declared section. Limits keep the page small whatever the table holds; the caption owns up to them.</summary>
internal sealed class Sections
{
    private const int MostPanels = 48, MostDots = 60_000, MostFields = 600_000;
    private const int MostTips = 2000, MostMarkedPoints = 60, MostNamed = 60;

    private readonly Section _section;
    private readonly Sheet _sheet;
    private readonly int[][] _panels;
    private readonly string[] _titles;
    private readonly Colouring? _colours;
    private readonly SortedSet<string> _notes = new(StringComparer.Ordinal);

    private Sections(Section section, Sheet sheet)
    {
        (_section, _sheet) = (section, sheet);
        var panels = section.Panel is null ? null : sheet[section.Panel].Factor;
        _panels = panels is null ? [Arrays.Sequence(sheet.Rows)] : [.. panels.Groups.Members().Take(MostPanels)];
        _titles = panels is null ? [""] : Array.ConvertAll(panels.Levels, level => $"{section.Panel} = {level}");
        if (_titles.Length > MostPanels) _notes.Add($"The first {MostPanels} of {_titles.Length:N0} panels are shown.");
        var scale = section.Kind is SectionKind.Lines or SectionKind.Bars ? ColourScale.Categories : section.Scale;
        _colours = section.Colour is null
            ? null
            : Colouring.Of(section.ColourLabel ?? section.Colour, sheet[section.Colour], scale);
    }

    private (string X, string Y) Labels => (_section.XLabel ?? _section.X ?? "", _section.YLabel ?? _section.Y ?? "");

    private Field X => _sheet[_section.X ?? "x"];

    private Field Y => _sheet[_section.Y ?? "y"];

    /// <summary>Null if the result lacks the table.</summary>
    public static Exhibit? Draw(Section section, Result result)
    {
        if (result[section.File] is not { } sheet) return null;
        if (section.Kind == SectionKind.Table) return new(section.Name, section.Title, section.Caption) { Table = sheet };
        var drawing = new Sections(section, sheet);
        Figure[] figures = [.. drawing.Figures().Zip(drawing._titles, (figure, title) => figure with { Title = title })];
        return new(section.Name, section.Title, string.Join(' ', drawing._notes.Prepend(section.Caption)), figures);
    }

    private IEnumerable<Figure> Figures() => _section.Kind switch
    {
        SectionKind.Lines or SectionKind.Points => Plots(),
        SectionKind.HeatMap => _section.X is null ? Matrices() : _panels.Select(Pivot),
        SectionKind.Tree =>
            _panels.Select(rows => Charts.Tree(_sheet.Subset(rows), Labels, leaf => leaf).Marked(y: _section.YMark)),
        _ => _panels.Select(rows => Charts.Bars(
            X.Subset(rows).Factor, Y.Subset(rows).Numbers, _colours?.Subset(rows), Labels, at => Tip(rows[at]))
            .Marked(y: _section.YMark)),
    };

    private IEnumerable<Figure> Plots()
    {
        var (x, y) = (_section.LogX ? Array.ConvertAll(X.Numbers, Math.Log10) : X.Numbers, Y.Numbers);
        var (xMark, yMark) = (_section.LogX && _section.XMark is { } mark ? Math.Log10(mark) : _section.XMark, _section.YMark);
        var (width, height) = _panels.Length > 2 ? (290, 220) : (440, 260);
        var lines = _section.Kind == SectionKind.Lines;
        foreach (var all in _panels)
        {
            // Curves share their axes so that they can be compared; maps each have their own.
            var (across, up) = lines ? (x, y) : (Arrays.Gather<double>(x, all), Arrays.Gather<double>(y, all));
            var horizontal = across.Append(xMark ?? double.NaN);
            var figure = new Figure(
                "", _section.LogX ? Axis.Logarithmic(Labels.X, horizontal) : Axis.Around(Labels.X, horizontal),
                Axis.Around(Labels.Y, up.Append(yMark ?? double.NaN)), width, height);
            var curves = lines
                ? Thinned(Curves(all), (int)((long)MostDots * Curves(all).Length / _panels.Length / all.Length), "lines")
                : [];
            var rows = !lines ? Thinned(all, MostDots / _panels.Length, "points")
                : _sheet.Rows <= MostTips && curves.All(curve => curve.Length <= MostMarkedPoints) ? all : [];
            var colours = _colours?.Subset(rows) ?? new("", new double[rows.Length], Legend.Of("", [""]), null);
            yield return (figure with
            {
                Lines = Array.ConvertAll(curves, curve => new Line(
                    Palette.Category(_colours?.Shade(curve[0]) ?? 0), Arrays.Gather<double>(x, curve),
                    Arrays.Gather<double>(y, curve),
                    Width: curves.Length > 30 ? 0.6 : 1.8)),
                Dots = colours.Paint(
                    Arrays.Gather<double>(x, rows), Arrays.Gather<double>(y, rows),
                    lines ? 6 : Colouring.DotSize(rows.Length, width),
                    tip: _sheet.Rows <= MostTips ? at => Tip(rows[at]) : null),
                Legend = _colours?.Legend,
                Bar = _colours?.Bar,
            }).Marked(xMark, yMark);
        }
    }

    private int[][] Curves(int[] rows)
    {
        var lines = _section.Line is null ? null : _sheet[_section.Line].Factor;
        return [.. rows.GroupBy(row => (_colours?.Shade(row), lines?.Codes[row]), (_, own) => own.ToArray())];
    }

    private Figure Pivot(int[] rows)
    {
        var (across, down) = (X.Subset(rows).Factor, Y.Subset(rows).Factor);
        (across, down) = (
            across.In(Thinned(across.Levels, Side(down.Levels.Length), "columns")),
            down.In(Thinned(down.Levels, Side(across.Levels.Length), "rows")));
        var colours = _colours ?? throw _sheet.Damaged("has no column of values for its heat map");
        var values = Enumerable.Repeat(double.NaN, across.Levels.Length * down.Levels.Length).ToArray();
        var names = down.Levels[..];
        for (var at = 0; at < rows.Length; at++)
        {
            if (across.Codes[at] < 0 || down.Codes[at] < 0) continue;
            values[down.Codes[at] * across.Levels.Length + across.Codes[at]] = colours.Values[rows[at]];
            if (_section.Blocks is not null) names[down.Codes[at]] = _sheet[_section.Blocks][rows[at]];
        }
        return HeatMap(names, across.Levels, colours with { Values = values });
    }

    private IEnumerable<Figure> Matrices()
    {
        var all = _sheet.Without(_section.Y, _section.Panel, _section.Blocks).Fields;
        var label = _section.ColourLabel ?? "value";
        var values = Arrays.Concat(all.Select(field => field.Numbers));
        var colours = _section.Scale == ColourScale.Categories
            ? Colouring.Of(label, Factor.Of(values, double.IsNaN, Axis.Number).Sorted())
            : Colouring.Of(label, values, _section.Scale);
        var naming = (_section.Blocks ?? _section.Y) is { } name ? _sheet[name] : null;
        return _panels.Select(panel =>
        {
            var rows = Thinned(panel, Side(all.Length), "rows");
            var columns = Thinned(Arrays.Sequence(all.Length), Side(panel.Length), "columns");
            var figure = HeatMap(
                Array.ConvertAll(rows, row => naming?[row] ?? $"{row - panel[0] + 1}"),
                Array.ConvertAll(columns, column => all[column].Name),
                colours.Subset([.. rows.SelectMany(row => columns.Select(column => column * _sheet.Rows + row))]));
            // The names of a few among many columns would tell nothing.
            return _section.Blocks is null && columns.Length > MostNamed
                ? figure with { X = figure.X with { Ticks = [] } }
                : figure;
        });
    }

    private Figure HeatMap(string[] rows, string[] columns, Colouring colours)
    {
        var (blocks, most) = (_section.Blocks is not null, _panels.Length > 2 ? 240 : 420);
        var square = blocks && rows.Length == columns.Length;
        int Pixels(int items) =>
            items > MostNamed || square ? most : Math.Min(items * 40, Math.Max(most, items * Axis.LinePixels));
        var labels = blocks
            ? (X: _section.XLabel ?? (square ? _section.Blocks! : Labels.X), Y: _section.YLabel ?? _section.Blocks!)
            : Labels;
        var figure = Charts.HeatMap(
            rows, square ? rows : columns, colours, labels, (Pixels(columns.Length), Pixels(rows.Length)));
        return blocks ? figure.Outlined(square) : figure;
    }

    /// <summary>The most rows of a heat map that has so many columns, or the other way round.</summary>
    private int Side(int others)
    {
        var fields = MostFields / _panels.Length;
        return Math.Min(1000, Math.Max((int)Math.Sqrt(fields), fields / Math.Max(1, others)));
    }

    private T[] Thinned<T>(T[] items, int most, string what)
    {
        most = Math.Max(1, most);
        if (items.Length <= most) return items;
        _notes.Add($"An evenly spaced sample of the {what} is shown; {_section.File} has them all.");
        return [.. Enumerable.Range(0, most).Select(at => items[(long)at * items.Length / most])];
    }

    private string Tip(int row) => string.Join('\n', _sheet.Fields.Take(8).Select(field => $"{field.Name}: {field[row]}"));
}
