using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Results;

/// <summary>The end of a single step's workflow, which has no clusters.</summary>
/// <param name="Cells">The input.</param>
/// <param name="Normalised">Whether the step went beyond filtering.</param>
[Kind("tabulate-step", 1)]
internal sealed record TabulateStep(Prepared Cells, bool Normalised = true) : GatherStep<Outcome>
{
    public Embedding? Points { get; init; }

    /// <summary>The step's own columns of the kept cells, tables and remarks.</summary>
    public Artifact<MethodOutput>? Own { get; init; }

    public ResultMatrix? Matrix { get; init; }

    protected override Outcome Run(StepContext context)
    {
        var (shared, own) =
            (new SharedParts(context, Cells, Points), Own is null ? new([], [], [], Remarks.None) : context.Load(Own));
        Table[] tables =
        [
            new("cells.tsv", [shared.Names, .. own.CellColumns.Select(shared.Spread), .. shared.CellColumns]), .. own.Tables,
            .. shared.Tables,
        ];
        var report = own.Report ?? ReportParts.None;
        report = new(string.Join(' ', shared.Sentences(Normalised).Append(report.Methods)).Trim(),
            [.. shared.Sections, .. report.Sections]);
        var remarks = new Remarks([], [], [$"{Cells.Cells:N0} of {Cells.Data.Cells:N0} cells were kept."]);
        return new(
            [.. tables.Select((table, part) => context.SavePart(part, table))], remarks.And(shared.Remarks).And(own.Remarks))
        {
            LongTables = [.. own.LongTables, .. shared.Files],
            Report = context.SavePart(tables.Length, report),
            Matrix = Matrix,
        };
    }
}
