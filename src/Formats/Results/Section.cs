namespace ScClust.Formats.Results;

/// <summary>How a section shows its table.</summary>
internal enum SectionKind
{
    /// <summary>The table itself, sortable.</summary>
    Table = 0,

    /// <summary>Y against X: a line for each value of Colour, or of Line if that is given.</summary>
    Lines = 1,

    /// <summary>Y against X: a dot for each row.</summary>
    Points = 2,

    /// <summary>A bar of height Y for each value of X, stacked by Colour.</summary>
    Bars = 3,

    /// <summary>Colour at column X and row Y. Without X the table is the matrix, and Y, if given, names its rows.</summary>
    HeatMap = 4,

    /// <summary>
    /// A dendrogram: each row joins the groups that hold the leaves <c>first</c> and <c>second</c> at <c>height</c>.
    /// </summary>
    Tree = 5,
}

/// <summary>What the values behind colours are.</summary>
internal enum ColourScale
{
    Categories = 0,
    Amounts = 1,

    /// <summary>From 0 to 1.</summary>
    Shares = 2,

    /// <summary>Either side of 0.</summary>
    Centred = 3,
}

/// <summary>A part of the report that a method adds: a chart of one of its tables, described by the names of columns.</summary>
/// <param name="Name">In kebab-case: the KIND of <c>scclust plot</c>.</param>
/// <param name="Title">The heading.</param>
/// <param name="Caption">What it shows and how to read it.</param>
/// <param name="Kind">The chart.</param>
/// <param name="File">The table.</param>
internal sealed record Section(string Name, string Title, string Caption, SectionKind Kind, string File)
{
    public string? X { get; init; }

    public string? Y { get; init; }

    public string? Colour { get; init; }

    /// <summary>Lines and bars are always coloured by category.</summary>
    public ColourScale Scale { get; init; }

    /// <summary>Gives a chart for each value of this column, such as k.</summary>
    public string? Panel { get; init; }

    /// <summary>Tells apart lines that share a colour.</summary>
    public string? Line { get; init; }

    /// <summary>
    /// Outlines and names runs of a heat map's rows, such as clusters; those of its columns too if it is square.
    /// </summary>
    public string? Blocks { get; init; }

    /// <summary>By default the name of the column.</summary>
    public string? XLabel { get; init; }

    public string? YLabel { get; init; }

    public string? ColourLabel { get; init; }

    public bool LogX { get; init; }

    /// <summary>Where to draw a dashed line, such as at the chosen k.</summary>
    public double? XMark { get; init; }

    public double? YMark { get; init; }
}
