using ScClust.Report.Reading;

namespace ScClust.Report.Figures;

/// <summary>The kinds of chart that built-in exhibits and methods' sections share.</summary>
internal static class Charts
{
    private const int MostPixels = 1000;

    /// <summary>Room for so many named items side by side.</summary>
    public static int Span(int items, int each, int usual = 440) =>
        Math.Min(items * each, Math.Max(usual, Math.Min(items, 400) * Axis.LinePixels));

    /// <param name="rows">The names of the rows.</param>
    /// <param name="columns">The names of the columns.</param>
    /// <param name="colours">Of the fields, row after row.</param>
    /// <param name="labels">Of the axes.</param>
    /// <param name="size">In pixels; by default, enough for every name.</param>
    public static Figure HeatMap(
        string[] rows, string[] columns, Colouring colours, (string X, string Y) labels, (int X, int Y)? size = null)
    {
        var (width, height) = size ?? (Span(columns.Length, 56, 400), Span(rows.Length, 56, 400));
        int[] shades = [.. Enumerable.Range(0, colours.Values.Length).Select(colours.Shade)];
        var values = colours.Bar is null ? null : colours.Values;
        return new("", Axis.Categories(labels.X, columns, width), Axis.Categories(labels.Y, rows, height, downwards: true),
            width, height)
        {
            Heat = new(rows, columns, colours.Colours, shades, values),
            Legend = colours.Legend,
            Bar = colours.Bar,
        };
    }

    /// <summary>Frames each run of rows with one name: on the diagonal of a square matrix, else across it.</summary>
    public static Figure Outlined(this Figure figure, bool square)
    {
        var (rows, columns) = (figure.Heat!.Rows.Length, figure.Heat.Columns.Length);
        return figure with
        {
            Lines = [.. Axis.Runs(figure.Heat.Rows).Select(run =>
            {
                var (left, right) = square ? run : (0, columns);
                var (top, bottom) = (rows - run.Start, rows - run.End);
                return new Line(Palette.Red, [left, right, right, left, left], [top, top, bottom, bottom, top], Width: 1);
            })],
        };
    }

    /// <summary>Stacks the rows' heights on the bar of each, upwards or downwards by their sign.</summary>
    public static Figure Bars(
        Factor bars, double[] heights, Colouring? colours, (string X, string Y) labels, Func<int, string> tip)
    {
        var (ends, boxes, palette) = (new double[bars.Levels.Length, 2], new List<Box>(), colours?.Colours);
        for (var row = 0; row < heights.Length; row++)
        {
            if (bars.Codes[row] is not (>= 0 and var bar) || !double.IsFinite(heights[row]) || heights[row] == 0) continue;
            ref var end = ref ends[bar, heights[row] > 0 ? 0 : 1];
            var colour = colours is null ? Palette.Blue
                : colours.Shade(row) is >= 0 and var shade ? palette![shade]
                : Palette.Missing;
            boxes.Add(new(
                colour, bar + 0.1, bar + 0.9, Math.Min(end, end + heights[row]), Math.Max(end, end + heights[row]), tip(row)));
            end += heights[row];
        }
        var width = Math.Clamp(Span(bars.Levels.Length, 56), 200, MostPixels);
        return new("", Axis.Categories(labels.X, bars.Levels, width),
            Axis.Around(labels.Y, ends.Cast<double>(), fromZero: true), width)
        {
            Boxes = [.. boxes],
            Legend = colours?.Legend,
        };
    }

    /// <summary>The dendrogram of a table of merges.</summary>
    public static Figure Tree(Sheet merges, (string X, string Y) labels, Func<string, string> name)
    {
        var (groups, heights) = (new Dictionary<string, List<string>>(), merges["height"].Numbers);
        List<string> GroupOf(string leaf) => groups.TryGetValue(leaf, out var group) ? group : groups[leaf] = [leaf];
        var joins = new (string First, string Second)[merges.Rows];
        for (var row = 0; row < merges.Rows; row++)
        {
            var (first, second) = (GroupOf(merges["first"][row]), GroupOf(merges["second"][row]));
            if (first == second) throw merges.Damaged("joins a group with itself");
            joins[row] = (first[0], second[0]);
            first.AddRange(second);
            foreach (var leaf in second) groups[leaf] = first;
        }

        // A group's top is kept under its leftmost leaf.
        string[] leaves = [.. groups.Values.Distinct().SelectMany(group => group)];
        var tops = leaves.Index().ToDictionary(leaf => leaf.Item, leaf => (X: leaf.Index + 0.5, Y: 0.0));
        List<double> x = [], y = [];
        foreach (var ((first, second), height) in joins.Zip(heights))
        {
            var (left, right) = (tops[first], tops[second]);
            x.AddRange(left.X, left.X, right.X, right.X, double.NaN);
            y.AddRange(left.Y, height, height, right.Y, double.NaN);
            tops[first] = ((left.X + right.X) / 2, height);
        }
        var width = Math.Clamp(Span(leaves.Length, 56), 200, MostPixels);
        return new("", Axis.Categories(labels.X, [.. leaves.Select(name)], width),
            Axis.Around(labels.Y, heights, fromZero: true), width)
        {
            Lines = [new(Palette.Ink, [.. x], [.. y], Width: 1.2)],
        };
    }

    /// <summary>Adds dashed lines at these places.</summary>
    public static Figure Marked(this Figure figure, double? x = null, double? y = null)
    {
        List<Line> lines = [.. figure.Lines];
        if (x is { } across) lines.Add(new(Palette.Ink, [across, across], [figure.Y.Min, figure.Y.Max], Dashed: true, Width: 1));
        if (y is { } level) lines.Add(new(Palette.Ink, [figure.X.Min, figure.X.Max], [level, level], Dashed: true, Width: 1));
        return figure with { Lines = [.. lines] };
    }
}
