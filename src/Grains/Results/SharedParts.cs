using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;

namespace ScClust.Grains.Results;

/// <summary>What the preparation puts into any result.</summary>
internal sealed class SharedParts(StepContext context, Prepared cells, Embedding? points)
{
    private readonly Supplement[] _supplements = [.. context.LoadEach([.. cells.Supplements, .. points?.Supplements ?? []])];

    public Column Names => Column.Text("cell", context.Load(cells.Data.CellNames).Names);

    /// <summary>For cells.tsv, after the method's own.</summary>
    public Column[] CellColumns => [.. cells.Quality?.Columns(context) ?? [], .. _supplements.SelectMany(own => own.CellColumns)];

    public IEnumerable<Table> Tables => _supplements.SelectMany(own => own.Tables).Concat(
        context.Load(cells.Data.Metadata) is { Columns.Length: > 0 } metadata
            ? [metadata with { Columns = [Names, .. metadata.Columns] }]
            : []);

    public IEnumerable<LongTable> Files => _supplements.SelectMany(own => own.Files);

    public Remarks Remarks =>
        _supplements.Aggregate(new Remarks([new("keptCells", cells.Cells)], []), (all, own) => all.And(own.Remarks));

    public IEnumerable<Section> Sections => _supplements.SelectMany(own => own.Sections);

    /// <summary>The preparation in words: filtering, normalisation if it was reached, then the rest.</summary>
    public IEnumerable<string> Sentences(bool normalised = true)
    {
        var filters = cells.Quality is null ? 0 : 1;
        var words = _supplements.Select(own => own.Methods);
        string[] values = normalised && cells.Data.Values != ValueKind.Labels ? [cells.Genes.Methods] : [];
        return words.Take(filters).Concat(values).Concat(words.Skip(filters)).Where(sentence => sentence != "");
    }

    /// <summary>A column of the kept cells, with NA for the others.</summary>
    public Column Spread(Column column) => column.Texts.Length > 0
        ? column with { Texts = context.Load(cells.Kept.Labels).Spread(column.Texts, "NA") }
        : column with { Numbers = context.Load(cells.Kept.Labels).Spread(column.Numbers, double.NaN) };
}
