using ScClust.Formats;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

internal enum EdgeRMethod
{
    Tmm = 0,
    Rle = 1,
    UpperQuartile = 2,

    /// <summary>The totals of the chosen genes.</summary>
    None = 3,
}

/// <summary>The size factors of scater's normaliseExprs.</summary>
/// <param name="Method">As in edgeR's calcNormFactors.</param>
/// <param name="Features">The genes to judge by, such as controls; by default all.</param>
internal sealed record EdgeRFactors(EdgeRMethod Method, string[]? Features) : FactorMethod
{
    public TmmOptions Trimming { get; init; } = new();

    /// <summary>The name of TMM's reference cell, if it is not to be chosen.</summary>
    public string? ReferenceCell { get; init; }

    public double Quantile { get; init; } = 0.75;

    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.StageAsync("Size factors", async job =>
        {
            var blocks = cells.Counts().Blocks();
            var genes = await job.RunAsync(
                new JudgedGenes(await GroupMoments.RunAsync(job, cells.Counts(), cells.Kept), cells.Data.GeneNames, this));
            Task<Artifact<CellValues>[]> EachAsync(CellMeasure measure, Artifact<CellValues>? reference = null) =>
                job.RunAllAsync(blocks.Select(block => new MeasureBlock(block, genes, measure, Quantile, Trimming, reference)));
            async Task<Artifact<CellValues>> RequireAsync(Artifact<CellValues>[] runs, string lack, string remedy) =>
                await job.RunAsync(new RequirePositive(runs, cells.Kept.Labels, cells.Data.CellNames, lack, remedy));

            if (Method == EdgeRMethod.Rle)
                return await EachAsync(CellMeasure.MedianRatio, await job.RunAsync(new MeanLogs(
                    await job.RunAllAsync(blocks.Select(block => new SumLogs(block, genes, cells.Kept.Labels))), cells.Cells)));
            var totals = await RequireAsync(
                await EachAsync(CellMeasure.Total), "have no count in the chosen genes", "Filter them, or choose more genes.");
            if (Method == EdgeRMethod.None) return [totals];
            var quantiles = await EachAsync(CellMeasure.Quantile);
            if (Method == EdgeRMethod.UpperQuartile)
                return [await RequireAsync(quantiles, $"have a {Quantile} quantile of zero, as sparse cells do",
                    "Raise --quantile, or use --normalize scran.")];
            var chosen = (await job.FetchAsync(new ChooseReference(
                quantiles, totals, await EachAsync(CellMeasure.Roots), cells.Kept.Labels, cells.Data.CellNames,
                ReferenceCell))).Cells[0];
            return await EachAsync(
                CellMeasure.TrimmedMean,
                await job.RunAsync(new ReadCell(blocks.Last(block => block.Start <= chosen), genes, chosen)));
        });

    public override string Words() => "Counts were divided by size factors from " + Method switch
    {
        EdgeRMethod.Tmm => "the trimmed mean of M values",
        EdgeRMethod.Rle => "relative log expression",
        EdgeRMethod.UpperQuartile => $"each cell's {Quantile} quantile",
        _ => "each cell's total",
    } + (Features is null ? "" : " over a set of control genes");
}

/// <summary>The chosen genes that some cell detects; for RLE, that every cell does.</summary>
[Kind("judged-genes", 1)]
internal sealed record JudgedGenes(Artifact<GeneMoments> Counts, Artifact<GeneNames> Names, EdgeRFactors Options)
    : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context)
    {
        var (counts, names) = (context.Load(Counts), context.Load(Names));
        var index = new GeneIndex(names.Ids, names.Symbols);
        if (Options.Features?.FirstOrDefault(gene => !index.Find(gene).Any()) is { } absent)
            throw new InputException(
                $"The input has no gene {InputFile.Quote(absent)} of --feature-set. Remove it, or use the input's names.");
        var rows = Options.Features is null
            ? Arrays.Sequence(counts.Genes)
            : [.. Options.Features.SelectMany(index.Find).Distinct().Order()];
        return Array.FindAll(rows,
            gene => counts.Detected[gene] >= (Options.Method == EdgeRMethod.Rle ? counts.Cells[0] : 1)) is [_, ..] genes
            ? new(genes)
            : throw new InputException(Options.Method == EdgeRMethod.Rle
                ? "No gene is detected in every cell, which RLE needs; sparse counts rarely have one. "
                    + "Use --normalize scran or tmm."
                : "No cell detects any gene of --feature-set. Choose other genes.");
    }
}

internal enum CellMeasure
{
    Total = 0,
    Roots = 1,
    Quantile = 2,
    MedianRatio = 3,
    TrimmedMean = 4,
}

[Kind("measure-block", 1)]
internal sealed record MeasureBlock(
    CellBlock Block, Artifact<GeneList> Genes, CellMeasure Measure, double Share, TmmOptions Trimming,
    Artifact<CellValues>? Reference)
    : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context)
    {
        var counts = Block.Open(context).Subset(Axis.Rows, context.Load(Genes).Rows);
        return new(Measure switch
        {
            CellMeasure.Total => ScalingFactors.EachCell(counts, cell => Rows.Sum(cell.Values)),
            CellMeasure.Roots => ScalingFactors.EachCell(counts.Map(Math.Sqrt), cell => Rows.Sum(cell.Values)),
            CellMeasure.Quantile => ScalingFactors.Quantile(counts, Share),
            CellMeasure.MedianRatio => ScalingFactors.RelativeLogExpression(counts, context.Load(Reference!).Values),
            _ => ScalingFactors.TrimmedMean(counts, context.Load(Reference!).Values, Trimming),
        });
    }
}

[Kind("require-positive", 1)]
internal sealed record RequirePositive(
    Artifact<CellValues>[] Runs, Artifact<Grouping> Kept, Artifact<CellNames> Names, string Lack, string Remedy)
    : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var values = CellValues.Join(context.LoadEach(Runs));
        return Array.FindAll(context.Load(Kept).Members()[0], cell => !(values[cell] > 0)) is [var first, ..] lacking
            ? throw new InputException($"{lacking.Length:N0} cells {Lack}, "
                + $"the first being {InputFile.Quote(context.Load(Names).Names[first])}. {Remedy}")
            : new(values);
    }
}

[Kind("sum-logs", 1)]
internal sealed record SumLogs(CellBlock Block, Artifact<GeneList> Genes, Artifact<Grouping> Kept) : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context) => new(ScalingFactors.EachCell(
        Block.Open(context).Subset(Axis.Rows, context.Load(Genes).Rows).Subset(Axis.Columns, Block.Members(context.Load(Kept))[0])
            .ToCompressed(Axis.Rows).Transpose(),
        gene => gene.Values.ToArray().Sum(PortableMath.Log)));
}

[Kind("mean-logs", 1)]
internal sealed record MeanLogs(Artifact<CellValues>[] Blocks, int Cells) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new(Array.ConvertAll(CellValues.Sum(context.LoadEach(Blocks)), sum => sum / Cells));
}

/// <summary>The result holds the one cell.</summary>
[Kind("choose-reference", 1)]
internal sealed record ChooseReference(
    Artifact<CellValues>[] Quartiles, Artifact<CellValues> Totals, Artifact<CellValues>[] Roots, Artifact<Grouping> Kept,
    Artifact<CellNames> Names, string? Named) : GatherStep<GroupCounts>
{
    protected override GroupCounts Run(StepContext context)
    {
        var kept = context.Load(Kept).Members()[0];
        double[] Own(params Artifact<CellValues>[] runs) => Arrays.Gather<double>(CellValues.Join(context.LoadEach(runs)), kept);
        if (Named is null) return new([kept[ScalingFactors.ReferenceCell(Own(Quartiles), Own(Totals), Own(Roots))]]);
        return Array.IndexOf(context.Load(Names).Names, Named) is var cell && kept.Contains(cell)
            ? new([cell])
            : throw new InputException($"No cell that was kept is named {InputFile.Quote(Named)}. Give another --ref-cell.");
    }
}

[Kind("read-cell", 1)]
internal sealed record ReadCell(CellBlock Block, Artifact<GeneList> Genes, int Cell) : BlockStep<CellValues>(Block)
{
    protected override CellValues Run(StepContext context) =>
        new(Block.Open(context).Read(Axis.Columns, Extent.Of(context.Load(Genes).Rows)).Dense(Cell - Block.Start).ToArray());
}
