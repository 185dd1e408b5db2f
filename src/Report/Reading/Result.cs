using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Report.Reading;

/// <summary>A result, on disk or about to be published. Any table may be missing; each is read when first needed.</summary>
internal sealed class Result(RunRecord run, ReportParts parts, Func<string, Table?> find)
{
    private Dictionary<string, Sheet?> _sheets = [];
    private ReportParts? _parts;
    private Clusters? _clusters;
    private int[]? _shown;

    public RunRecord Run => run;

    /// <summary>A UMAP places every kept cell. A method's own map may not, and those that it leaves out are not shown.</summary>
    public ReportParts Parts =>
        _parts ??= parts is { Map: not ReportParts.UsualMap, Sample: { } sample } && Cells?.Find("map_x") is { } x
        ? parts with { Sample = sample.Where(cell => (uint)cell >= x.Numbers.Length || double.IsFinite(x.Numbers[cell])) }
        : parts;

    public Sheet? Cells => this["cells.tsv"];

    public Sheet? Metadata => Cells is null || this["metadata.tsv"] is not { } metadata ? null
        : metadata.Rows == Cells.Rows ? metadata.Without("cell")
        : throw metadata.Damaged("does not have a row for each row of cells.tsv");

    /// <summary>The column of the metadata that the run was told holds the batches.</summary>
    public string? Batch => run.Options["batch"]?.ToString();

    public Clusters Clusters => _clusters ??= new(this["clusters.tsv"], Cells, onePopulation: Finding("supportedClusters") == 1);

    /// <summary>The number of cells that have a place on the map.</summary>
    public int Mapped => Cells?.Find("map_x")?.Numbers.Count(double.IsFinite) ?? 0;

    /// <summary>The rows of cells.tsv that maps show; none if there is no map.</summary>
    public int[] Shown => _shown ??= ChooseShown();

    /// <summary>Null if the table is missing or has no rows.</summary>
    public Sheet? this[string file] => _sheets.TryGetValue(file, out var known)
        ? known
        : _sheets[file] = find(file) is { Columns: [{ Length: > 0 }, ..] } table ? Sheet.Of(table) : null;

    public static Result Of(RunRecord run, ReportParts parts, IReadOnlyList<Table> tables) =>
        new(run, parts, file => tables.FirstOrDefault(table => table.FileName == file));

    public static Result Read(string folder) => new(RunRecord.Read(folder), ReportParts.Read(folder), file =>
        FileSwap.IsPlainName(file) && Path.Combine(folder, file) is var path && File.Exists(path) ? TsvReader.Read(path) : null);

    /// <summary>The same tables, which are not read again.</summary>
    public Result With(ReportParts others) => new(run, others, find) { _sheets = _sheets };

    public double? Finding(string name) => run.Findings.GetValueOrDefault(name);

    private int[] ChooseShown()
    {
        if (Cells?.Find("map_x")?.Numbers is not { } x) return [];
        var y = Cells["map_y"].Numbers;
        bool IsMapped(int cell) => cell >= 0 && cell < x.Length && double.IsFinite(x[cell] + y[cell]);
        if (Parts.Sample is { } sample)
            return sample.Cells.All(IsMapped) ? sample.Cells : throw Cells.Damaged($"does not fit {ReportParts.FileName}");
        var mapped = Array.FindAll(Arrays.Sequence(x.Length), IsMapped);
        var labels = Clusters.OfCells is { } cells ? Arrays.Gather<int>(cells.Codes, mapped) : new int[mapped.Length];
        return MapSample.Draw(mapped, new Grouping(Math.Max(1, Clusters.Count), labels), seed: 0);
    }
}
