using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>Judges every cell by the outlier rules of its batch and by the fixed limits.</summary>
[Kind("filter-cells", 1)]
internal sealed record FilterCells(
    Measures Measures, Artifact<CellNames> Names, Artifact<GeneNames> Features, ValueKind Values, bool MostlyEmpty, QcMode Mode,
    FilterOptions Options, Factor? Batches) : GatherStep<Quality>
{
    protected override Quality Run(StepContext context)
    {
        var (metrics, rows) = (RnaMetrics.Concat([.. context.LoadEach(Measures.Genes)]), context.Load(Measures.Rows));
        List<string> warnings = [.. rows.Warnings];
        var blocks = Blocks(context, metrics, warnings);
        var fences = Options.Quartiles is null ? null : new QuartileQuality(context, this, metrics, blocks, warnings);
        var limits = Limits(metrics, blocks, rows, fences, warnings);
        var tags = new TagQuality(context, this, blocks, warnings);
        var rich = Measures.Rich is null ? null : context.Load(Measures.Rich).Labels;
        FilterReasons Judge(int block, int cell) => block < 0 ? FilterReasons.Empty
            : rich is null || Options.MinFeatures is null ? RnaFilter.Judge(metrics, cell, limits[block]) | tags.Reasons[cell]
            : RnaFilter.Judge(metrics, cell, limits[block] with { MinimumDetected = double.NaN }) | tags.Reasons[cell]
                | FilterReasons.FewGenes.If(rich[cell] < 0);

        FilterReasons[] reasons = [.. blocks.Select((block, cell) => Judge(block, cell) | (fences?.Judge(block, cell) ?? 0))];
        if (Mode == QcMode.None) RefuseEmpty(context, metrics, reasons);
        var kept = new Grouping(1, Array.ConvertAll(reasons, failed => failed == FilterReasons.None ? 0 : Grouping.None));
        var findings = limits is [var only] ? Named(only).Select(limit => new Finding(limit.Finding, limit.Value)) : [];
        var supplement = new Supplement(new Remarks([.. findings], [.. warnings]))
        {
            CellColumns = [.. tags.CellColumns, .. fences?.CellColumns ?? []],
            Tables = [LimitTable(limits, blocks, kept, [.. tags.Limits, .. fences?.LimitColumns ?? []])],
            Methods = Sentence(limits, tags, fences, kept),
        };
        return new(
            Groups.Save(context, 0, kept), context.SavePart(1, metrics),
            context.SavePart(2, new FilterResult<RnaLimits>(limits, reasons)),
            context.SavePart(3, supplement));
    }

    /// <summary>Each barcode's batch; none for an empty one that is to be left out.</summary>
    private int[] Blocks(StepContext context, RnaMetrics metrics, List<string> warnings)
    {
        var lowest = MostlyEmpty && Mode == QcMode.Auto ? CellCalling.LowestTotal(metrics.Totals) : double.NegativeInfinity;
        bool IsCell(int barcode) => Mode == QcMode.None || (metrics.Detected[barcode] > 0 && metrics.Totals[barcode] >= lowest);
        var batches = Batches is null ? new int[metrics.Totals.Length] : context.Load(Batches.Cells.Labels).Labels;
        var barcodes = Enumerable.Range(0, batches.Length);
        Metadata.Require(
            barcodes.Where(cell => batches[cell] < 0 && IsCell(cell)), "a value", Batches?.Column ?? "", "--batch",
            () => context.Load(Names).Names);
        var empty = barcodes.Count(barcode => !IsCell(barcode));
        if (empty == batches.Length)
            throw new InputException("Every cell is empty. Check that the input is the matrix of counts.");
        if (double.IsFinite(lowest))
            warnings.Add($"{empty:N0} barcodes with fewer than {lowest:N0} counts were left out as empty droplets.");
        return [.. barcodes.Select(barcode => IsCell(barcode) ? batches[barcode] : Grouping.None)];
    }

    private RnaLimits[] Limits(RnaMetrics metrics, int[] blocks, FeatureRows rows, QuartileQuality? fences, List<string> warnings)
    {
        // Normalised values no longer show the depth, and logged ones do not add up to shares.
        var outliers = Mode == QcMode.Auto && !rows.OnlyTags;
        var (hasDepth, hasShares) = (Values == ValueKind.Counts, Values is ValueKind.Counts or ValueKind.Normalised);
        if (rows.Mitochondrial is [] && Options.MaxMitoShare is not null)
            throw new InputException(
                "--max-mito-percent needs mitochondrial genes, and none is named like MT-CO1. Add --mito-genes FILE.");
        if (rows.Mitochondrial is [] && outliers && hasShares)
            warnings.Add("No mitochondrial genes (named like MT-CO1) were found, so cells were not filtered by their share.");

        var found = !outliers ? [] : fences?.Limits
            ?? RnaFilter.Suggest(metrics, new(Options.Mads, Options.Mads, Options.Mads, SkipWithoutSpread: true), blocks).Limits;
        var present = blocks.ToHashSet();
        return [.. Enumerable.Range(0, Batches?.Names.Length ?? 1).Select(block =>
        {
            double Limit(double? given, bool applies, string name, Func<RnaLimits, double> of)
            {
                if (given is not null || !outliers || !applies || !present.Contains(block)) return given ?? double.NaN;
                var where = Batches is null ? "" : $" of {InputFile.Quote(Batches.Names[block])}";
                if (double.IsNaN(of(found[block])))
                    warnings.Add($"Most cells{where} have the same {name}, so cells were not filtered by it.");
                return of(found[block]);
            }
            return new RnaLimits(
                Limit(Options.MinCounts, hasDepth, "total count", own => own.MinimumTotal),
                Limit(Options.MinFeatures, applies: true, "number of genes", own => own.MinimumDetected),
                Limit(Options.MaxMitoShare, hasShares && rows.Mitochondrial is not [], "mitochondrial share",
                    own => own.MaximumMitochondrialShare),
                Options.MaxCounts ?? double.NaN, Options.MaxFeatures ?? double.NaN);
        })];
    }

    private void RefuseEmpty(StepContext context, RnaMetrics metrics, FilterReasons[] reasons)
    {
        var empty =
            Enumerable.Range(0, reasons.Length).Where(cell => metrics.Detected[cell] == 0 && reasons[cell] == FilterReasons.None);
        if (empty.ToList() is [var first, ..] cells)
            throw new InputException(
                $"{cells.Count:N0} of {reasons.Length:N0} cells are empty, "
                + $"the first being '{context.Load(Names).Names[first]}', and "
                + "--qc none forbids leaving them out. Remove them, or use --qc auto or --min-features 1.");
    }

    private static (string Finding, string Column, double Value, string Words)[] Named(RnaLimits limits) =>
    [
        ("minimumTotal", "min_total", limits.MinimumTotal, $"fewer than {Math.Ceiling(limits.MinimumTotal):N0} counts"),
        ("maximumTotal", "max_total", limits.MaximumTotal, $"more than {limits.MaximumTotal:N0} counts"),
        ("minimumGenes", "min_genes", limits.MinimumDetected,
            $"fewer than {Math.Ceiling(limits.MinimumDetected):N0} detected genes"),
        ("maximumGenes", "max_genes", limits.MaximumDetected, $"more than {limits.MaximumDetected:N0} detected genes"),
        ("maximumMitoShare", "max_mito_share", limits.MaximumMitochondrialShare,
            $"more than {100 * limits.MaximumMitochondrialShare:F1}% mitochondrial counts"),
    ];

    private Table LimitTable(RnaLimits[] limits, int[] blocks, Grouping kept, Column[] more)
    {
        var named = Array.ConvertAll(limits, Named);
        return new("qc.tsv",
        [
            Column.Text("batch", Batches?.Names ?? ["all"]), Column.Whole("cells", new Grouping(limits.Length, blocks).Sizes()),
            Column.Whole("kept",
                new Grouping(limits.Length, [.. blocks.Select((block, cell) => kept.Labels[cell] < 0 ? -1 : block)]).Sizes()),
            .. named[0].Select(
                (limit, at) => Column.Significant(limit.Column, Array.ConvertAll(named, own => own[at].Value), 10)),
            .. more,
        ]);
    }

    private string Sentence(RnaLimits[] limits, TagQuality tags, QuartileQuality? fences, Grouping kept)
    {
        var (left, all) = (kept.Sizes()[0], kept.Labels.Length);
        string[] rules = [.. Named(limits[0]).Where(rule => double.IsFinite(rule.Value)).Select(rule => rule.Words)];
        var genes = Options.MinCells > 0 ? $"Genes detected in fewer than {Options.MinCells:N0} cells were left out. " : "";
        var source = Mode == QcMode.None ? ""
            : fences is not null ? fences.Source
            : $" Limits that were not fixed lay {Options.Mads} median absolute deviations from the median"
                + $"{(Batches is null ? "" : " of each batch")}, on a log scale for counts and genes.";
        var which = Batches is not null && Mode == QcMode.Auto ? "outlying counts, detected genes or mitochondrial share"
            : string.Join(" or ", rules);
        if (tags.Limits.Count > 0) which += (which == "" ? "" : " or ") + "outlying antibody or guide counts";
        if (fences?.LimitColumns is [_, ..]) which += (which == "" ? "" : " or ") + "a low share of protein-coding counts";
        return genes + (which != "" ? $"Cells with {which} were removed, which left {left:N0} of {all:N0}.{source}"
            : left < all ? $"Empty barcodes were removed, which left {left:N0} of {all:N0}."
            : $"All {all:N0} cells were kept.") + fences?.GeneSentence;
    }
}
