using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The points that clustering would be given, and the genes behind them.</summary>
[Kind("pca", 1)]
internal sealed record PcaWorkflow(Dataset Data, PreparationOptions Preparation) : Workflow
{
    private const int CellsPerStep = 32_768;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Data.Values is ValueKind.Features or ValueKind.Distances)
            throw new InputException($"The input's values were read as {Data.Values.Word()}, not expression. Give counts.");
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 3);
        var points = await Embedding.OfAsync(job, cells);
        return await job.StageAsync("Tables", async job =>
        {
            var names = await job.RunAsync(new NameMatrix(Data.CellNames, Data.GeneNames, cells.Kept.Labels, Rows: null));
            var scores = await job.RunAllAsync(Enumerable.Range(0, (cells.Cells - 1) / CellsPerStep + 1)
                .Select(run => new WriteScores(
                    points.Points, names, run * CellsPerStep, Math.Min(CellsPerStep, cells.Cells - run * CellsPerStep))));
            var own = await job.RunAsync(
                new DescribeGenes(points.Pca!, Data.GeneNames, cells.Genes.Residuals is null, new("scores.tsv", scores)));
            return (await job.RunAsync(new TabulateStep(cells) { Points = points, Own = own })).Key;
        });
    }
}

[Kind("write-scores", 1)]
internal sealed record WriteScores(Artifact<Points> Points, Artifact<CellNames> Names, int Start, int Count)
    : ReplicateStep<TableRows>
{
    protected override TableRows Run(StepContext context)
    {
        var points = context.Load(Points);
        var columns = Enumerable.Range(0, points.Dimensions).Select(axis =>
            Column.Significant(
                $"PC{axis + 1}", [.. Enumerable.Range(Start, Count).Select(cell => (double)points[cell][axis])], 7));
        return TableRows.Of(
            [Column.Text("cell", context.Load(Names).Names[Start..(Start + Count)]), .. columns], first: Start == 0);
    }
}

/// <summary>variances.tsv, with a row for every gene, and loadings.tsv, with one for each chosen gene.</summary>
[Kind("describe-genes", 1)]
internal sealed record DescribeGenes(PcaSource Pca, Artifact<GeneNames> Names, bool HasTrend, LongTable Scores)
    : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var (names, chosen, model) = (context.Load(Names), context.Load(Pca.Genes).Genes, context.Load(Pca.Model));
        var (ranked, ranks) = (context.Load(Pca.Genes.Part<RankedGenes>(1)), new int[names.Ids.Length]);
        foreach (var (rank, gene) in ranked.Genes.Intersect(chosen).Index()) ranks[gene] = rank + 1;
        List<Column> variances =
            [Column.Text("gene", names.Symbols), Column.Text("id", names.Ids), Column.Whole("rank", ranks, missing: 0)];
        if (HasTrend)
        {
            var (means, total, fitted, residuals) = context.Load(Pca.Genes.Part<VarianceModel>(0));
            variances.AddRange(
                Precise("mean", means), Precise("variance", total), Precise("trend", fitted), Precise("residual", residuals));
        }
        if (ranked.Scores is not []) variances.Add(Precise(ranked.ScoreName, ranked.Scores));
        Column[] loadings =
        [
            Column.Text("gene", Arrays.Gather<string>(names.Symbols, chosen)),
            Column.Text("id", Arrays.Gather<string>(names.Ids, chosen)),
            .. Enumerable.Range(0, Pca.OfGenes ? model.Components : 0)
                .Select(axis => Column.Significant($"PC{axis + 1}", model.Loadings(axis).ToArray(), 6)),
        ];
        var section = new Section(
            "variances", "Variance of genes", "Genes far above the bulk vary more than their noise explains.", SectionKind.Points,
            "variances.tsv")
        {
            X = "mean",
            Y = "variance",
        };
        return new([], [], [new("variances.tsv", [.. variances]), new("loadings.tsv", loadings)], Remarks.None)
        {
            LongTables = [Scores],
            Report = new("", HasTrend ? [section] : []),
        };
    }

    private static Column Precise(string name, double[] values) => Column.Significant(name, values, 10);
}
