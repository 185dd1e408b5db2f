using System.Globalization;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Markers;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Statistics;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The statistics of each cell, and of each gene within each group or over all cells.</summary>
[Kind("stats", 1)]
internal sealed record StatisticsWorkflow(Dataset Data, PreparationOptions Preparation, GroupChoice? By, double[] Shares)
    : Workflow
{
    // A summary, and the row of the table that it becomes.
    private const int BytesPerGene = 200;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var basis = await StepValues.OfAsync(job, Data, Preparation, raw: true);
        var (values, kept) = (basis.Values, basis.Cells.Kept);
        var named = By is null
            ? null
            : await job.FetchAsync(new CombineColumns(Data.Metadata, By, kept.Labels, basis.MostGroups(BytesPerGene)));
        var groups = named?.Cells ?? kept;
        var blocks = await job.StageAsync("Statistics", job => job.RunAllAsync(
            values.Blocks(groups.Count).Select(block => new SummariseBlock(block, groups.Labels, kept.Labels, Shares))));
        var quantiles = Shares is [] ? [] : await job.StageAsync("Quantiles", async job => await job.RunAllAsync(
            (await RegroupByGene.AllAsync(job, values, groups)).Select(pieces => new FindQuantiles(pieces, Shares))));
        var own = await job.RunAsync(new DescribeStatistics(blocks, quantiles, Shares, named, basis.Names));
        return (await job.RunAsync(new TabulateStep(basis.Cells, Preparation.Normalisation is not null) { Own = own })).Key;
    }
}

/// <summary>For each share, by group and then by gene or cell.</summary>
internal sealed record QuantileTable(double[][] ByShare);

/// <summary>Of the genes. Parts 0 and 1 hold the summary and the quantiles of the block's kept cells.</summary>
[Kind("summarise-block", 1)]
internal sealed record SummariseBlock(CellBlock Block, Artifact<Grouping> Groups, Artifact<Grouping> Kept, double[] Shares)
    : BlockStep<MatrixSummary>(Block)
{
    protected override MatrixSummary Run(StepContext context)
    {
        var (values, groups) = (Block.Open(context), context.Load(Groups));
        var cells = values.Subset(Axis.Columns, Block.Members(context.Load(Kept))[0]);
        context.SavePart(0, MatrixStatistics.Summarise(cells, Axis.Columns, new()));
        context.SavePart(
            1, new QuantileTable(Shares is [] ? [] : MatrixStatistics.Quantiles(cells, Axis.Columns, Shares, new())));
        return MatrixStatistics.Summarise(values, Axis.Rows, new(Block.Of(groups.Labels), groups.Groups));
    }
}

[Kind("find-quantiles", 1)]
internal sealed record FindQuantiles(Artifact<GeneValues>[] Pieces, double[] Shares) : GatherStep<QuantileTable>
{
    protected override QuantileTable Run(StepContext context)
    {
        GeneValues[] pieces = [.. context.LoadEach(Pieces)];
        var sorted = new SortedGene(pieces);
        var tally = new QuantileTally(pieces[0].Genes, sorted.Cells, Shares);
        for (var gene = 0; gene < pieces[0].Genes; gene++)
        {
            sorted.Load(gene);
            for (var at = 0; at < sorted.Values.Length; at++)
                if (sorted.Groups[at] != SortedGene.AllZeros) tally.Add(sorted.Groups[at], sorted.Values[at]);
            tally.Finish(gene);
        }
        return new(tally.Quantiles);
    }
}

[Kind("describe-statistics", 1)]
internal sealed record DescribeStatistics(
    Artifact<MatrixSummary>[] Blocks, Artifact<QuantileTable>[] Quantiles, double[] Shares, Combinations? Groups,
    Artifact<GeneNames> Names) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var perCell = Blocks.Select(block =>
            Columns(context.Load(block.Part<MatrixSummary>(0)), context.Load(block.Part<QuantileTable>(1)).ByShare)).ToList();
        var cells = perCell[0].Select(
            (first, at) => first with { Numbers = Arrays.Concat(perCell.Select(own => own[at].Numbers)) });

        var (names, groups, runs) = (context.Load(Names), Groups?.Names ?? [""], context.LoadEach(Quantiles).ToList());
        double[] Own(double[] all, int group) =>
            all[(group * all.Length / groups.Length)..((group + 1) * all.Length / groups.Length)];
        double[][] quantiles = [.. Shares.Select(
            (_, share) => Arrays.Concat(groups.SelectMany((_, group) => runs.Select(run => Own(run.ByShare[share], group)))))];
        var rows = Arrays.Sequence(names.Ids.Length);
        Column[] genes =
        [
            .. StepValues.GeneColumns(names, [.. groups.SelectMany(_ => rows)]),
            .. Groups is null ? [] : new[] { Column.Text("group", [.. groups.SelectMany(group => rows.Select(_ => group))]) },
            .. Columns(MatrixSummary.Merge(context.LoadEach(Blocks)), quantiles),
        ];
        return new([.. cells], [], [new("gene_stats.tsv", genes)], new([], Groups?.Warnings ?? []));
    }

    private Column[] Columns(MatrixSummary summary, double[][] quantiles) =>
    [
        Column.Significant("sum", summary.Sums, 15), Precise("mean", summary.Means), Precise("variance", summary.Variances()),
        Precise("min", summary.Minima), Precise("max", summary.Maxima), Column.Whole("zeros", summary.Zeros),
        Column.Whole("nonzeros", [.. summary.Counts.Zip(summary.Zeros, (count, zeros) => count - zeros)]),
        .. Shares.Zip(quantiles, (share, own) => Precise(
            share == 0.5 ? "median" : $"q{share.ToString(CultureInfo.InvariantCulture)}", own)),
    ];

    private static Column Precise(string name, double[] values) => Column.Significant(name, values, 10);
}
