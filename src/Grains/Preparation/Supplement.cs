using ScClust.Formats.Results;
using ScClust.Grains.Results;

namespace ScClust.Grains.Preparation;

/// <summary>What a step of the preparation adds to the result, whatever the method.</summary>
internal sealed record Supplement(Remarks Remarks)
{
    /// <summary>For cells.tsv, of all cells.</summary>
    public Column[] CellColumns { get; init; } = [];

    public Table[] Tables { get; init; } = [];

    /// <summary>Other files, such as a model.</summary>
    public LongTable[] Files { get; init; } = [];

    /// <summary>For the report's methods paragraph.</summary>
    public string Methods { get; init; } = "";

    public Section[] Sections { get; init; } = [];

    public static Supplement Warning(IEnumerable<string> warnings) => new(new Remarks([], [.. warnings]));
}
