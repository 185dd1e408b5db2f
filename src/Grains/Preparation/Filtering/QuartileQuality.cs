using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>The part of <see cref="FilterCells"/> that follows <see cref="QuartileRules"/>.</summary>
internal sealed class QuartileQuality
{
    private readonly double[] _codingShares = [], _codingLimits = [];

    public QuartileQuality(StepContext context, FilterCells step, RnaMetrics metrics, int[] blocks, List<string> warnings)
    {
        var (rules, least) = (step.Options.Quartiles!, step.Values == ValueKind.Counts ? QuartileFences.LeastTotal : 0);
        var floor = step.Options.MinCounts ?? least;
        var batches = Array.ConvertAll(
            new Grouping(step.Batches?.Names.Length ?? 1, blocks).Members(),
            cells => Array.FindAll(cells, cell => metrics.Totals[cell] >= floor));
        Limits = [.. batches.Select(cells => metrics.Subset(cells)).Select(own => new RnaLimits(
            double.MaxNumber(least, QuartileFences.Lower(own.Totals)), QuartileFences.Lower([.. own.Detected]),
            QuartileFences.Upper(own.MitochondrialShares)))];

        CellMakeup[] makeup = [.. context.LoadEach(step.Measures.Makeup)];
        Column Whole(string name, Func<CellMakeup, int[]> of) => Column.Whole(name, Arrays.Concat(makeup.Select(of)));
        if (step.Values == ValueKind.Counts) CellColumns.Add(Whole("one_count_genes", own => own.Ones));
        CellColumns.Add(Whole("mito_genes", own => own.Mitochondrial));
        if (rules.CodingGenes is not null)
        {
            _codingShares = [.. makeup.SelectMany(own => own.Coding.Totals).Zip(metrics.Totals, (coding, all) => coding / all)];
            CellColumns.AddRange(
                Whole("coding_genes", own => own.Coding.Detected), Column.Fixed("coding_share", _codingShares, 4));
            // Logged values do not add up to shares.
            if (step.Mode == QcMode.Auto && step.Values != ValueKind.LogNormalised)
                _codingLimits = [.. batches.Select(cells => QuartileFences.Lower(Arrays.Gather<double>(_codingShares, cells)))];
            if (_codingLimits.Any(double.IsNaN))
                warnings.Add("Where most cells have the same share of protein-coding counts, cells were not filtered by it.");
        }
        Source = " Limits that were not fixed were those of CONCLUS, from the quartiles"
            + (step.Batches is null ? "." : " of each batch.");
        GeneSentence = $" Genes were kept if {(rules.DroppedGenes is null ? "" : "they had a symbol and ")}"
            + $"more than {rules.GeneCells:N0} of those cells expressed them.";
    }

    /// <summary>Of each batch.</summary>
    public RnaLimits[] Limits { get; }

    public List<Column> CellColumns { get; } = [];

    /// <summary>For qc.tsv; empty if cells are not filtered by their coding share.</summary>
    public Column[] LimitColumns => _codingLimits is [] ? [] : [Column.Significant("min_coding_share", _codingLimits, 10)];

    public string Source { get; }

    public string GeneSentence { get; }

    /// <summary>The genes that are left once the cells are filtered.</summary>
    public static async Task<Artifact<GeneList>> GenesAsync(
        JobContext job, Expression counts, Artifact<GeneNames> names, Groups kept, QuartileRules rules)
    {
        var common = await job.RunAsync(new CommonGenes(
            await GroupMoments.RunAsync(job, counts, kept), rules.GeneCells + 1,
            $"Lower --gene-min-cells, or give more cells than the {kept.Sizes[0]:N0} that were kept."));
        return rules.DroppedGenes is null
            ? common
            : await job.RunAsync(new DropGenes(common, await job.RunAsync(new RowsOfIds(names, rules.DroppedGenes))));
    }

    public FilterReasons Judge(int block, int cell) =>
        FilterReasons.LowCodingShare.If(block >= 0 && _codingLimits is not [] && _codingShares[cell] < _codingLimits[block]);
}

/// <summary>Each cell's genes with a count of 1, its mitochondrial genes, and its metrics in protein-coding ones.</summary>
internal sealed record CellMakeup(int[] Ones, int[] Mitochondrial, RnaMetrics Coding);

[Kind("measure-makeup", 1)]
internal sealed record MeasureMakeup(CellBlock Block, Artifact<FeatureRows> Rows, Artifact<GeneList>? Coding)
    : BlockStep<CellMakeup>(Block)
{
    protected override CellMakeup Run(StepContext context)
    {
        var counts = Block.Open(context);
        var reader = counts.Read(Axis.Columns);
        RnaMetrics Among(int[] genes) => RnaMetrics.Compute(counts.Subset(Axis.Rows, genes), []);
        return new(
            [.. Enumerable.Range(0, Block.Cells).Select(cell => reader.Sparse(cell).Values.Count(1.0))],
            Among(context.Load(Rows).Mitochondrial).Detected, Among(Coding is null ? [] : context.Load(Coding).Rows));
    }
}

[Kind("rows-of-ids", 1)]
internal sealed record RowsOfIds(Artifact<GeneNames> Names, string[] Ids) : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context)
    {
        var (all, wanted) = (context.Load(Names).Ids, Ids.ToHashSet());
        return new(Array.FindAll(Arrays.Sequence(all.Length), row => wanted.Contains(all[row])));
    }
}

[Kind("drop-genes", 1)]
internal sealed record DropGenes(Artifact<GeneList> Genes, Artifact<GeneList> Dropped) : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context) =>
        context.Load(Genes).Rows.Except(context.Load(Dropped).Rows).ToArray() is [_, ..] left
            ? new(left)
            : throw new InputException("None of the expressed genes has a symbol. Leave out --remove-no-symbol.");
}
