using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Store;

namespace ScClust.Grains.Results;

/// <summary>What every workflow ends with. A client turns it into a result folder.</summary>
/// <param name="Tables">The files.</param>
/// <param name="Remarks">What goes into run.json.</param>
/// <param name="Basis">What the tables were made from, for exports; null if the workflow clustered no cells.</param>
internal sealed record Outcome(Artifact<Table>[] Tables, Remarks Remarks, Basis? Basis = null)
{
    /// <summary>The files that are too large to hold.</summary>
    public LongTable[] LongTables { get; init; } = [];

    public ResultMatrix? Matrix { get; init; }

    /// <summary>Becomes report.json.</summary>
    public Artifact<ReportParts>? Report { get; init; }
}

/// <param name="Cells">The input, filtered and normalised.</param>
/// <param name="Points">The kept cells as points, if the method had any.</param>
/// <param name="Clusters">The labels of all cells.</param>
internal sealed record Basis(Prepared Cells, Embedding? Points, Groups Clusters);

/// <summary>A named number in run.json. NaN stands for none.</summary>
internal sealed record Finding(string Name, double Value);

/// <summary>Numbers; what the user should beware of; and what the method decided, and why.</summary>
internal sealed record Remarks(Finding[] Findings, string[] Warnings, string[]? Notes = null)
{
    public static Remarks None => new([], []);

    public Remarks And(Remarks? more) =>
        more is null
            ? this
            : new([.. Findings, .. more.Findings], [.. Warnings, .. more.Warnings], [.. Notes ?? [], .. more.Notes ?? []]);
}

/// <summary>What a method adds to the parts of a result that all methods share.</summary>
/// <param name="CellColumns">For cells.tsv, of the kept cells; confidence first if there is one.</param>
/// <param name="ClusterColumns">For clusters.tsv; stability first if there is one.</param>
/// <param name="Tables">Its own files.</param>
/// <param name="Remarks">Its findings and warnings.</param>
internal sealed record MethodOutput(Column[] CellColumns, Column[] ClusterColumns, Table[] Tables, Remarks Remarks)
{
    /// <summary>Its files that are too large to hold.</summary>
    public LongTable[] LongTables { get; init; } = [];

    /// <summary>Whether the result's map is one on which the method clustered.</summary>
    public bool ClusteredOnMap { get; init; }

    /// <summary>Its sentences for the methods paragraph, and its sections.</summary>
    public ReportParts? Report { get; init; }
}
