using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>PoisUMI. Its residuals have no scale for fold changes, so markers take the usual logarithms.</summary>
/// <param name="Weights">Whether <c>scclust normalize</c> writes the weights in place of the residuals.</param>
internal sealed record PoissonNormalise(bool Weights = false) : NormalisationMethod
{
    public override bool Accepts(ValueKind values) => values == ValueKind.Counts;

    public override Task<Normalised> FitAsync(JobContext job, Prepared cells) => job.StageAsync("PoisUMI", async job =>
    {
        var totals = await FactorOptions.Totals.RunAsync(job, cells);
        var model = await job.RunAsync(new FitPoisson(
            await GroupMoments.RunAsync(job, cells.Counts(), cells.Kept), cells.Quality!.Metrics, cells.Kept.Labels));
        var written = new PoissonValues(model, totals, Weights);
        var weights = Weights ? await GroupMoments.RunAsync(job, cells.Through(written), cells.Kept) : null;
        var described = await job.RunAsync(new DescribePoisson(model, cells.Data.GeneNames, weights));
        return new Normalised(
            (await new LogNormalise().FitAsync(job, cells)).Values,
            "A Poisson model was fitted to the numbers of zeros (PoisUMI); components were taken from its residuals in "
            + "the genes with "
            + "the most excess zeros, and markers from log2 of counts per 10,000.")
        {
            Residuals = new(new PoissonValues(model, totals, Weights: false, Math.Sqrt(cells.Cells / 30.0)),
                described.Part<RankedGenes>(0), GeneChoice.UsualCount),
            Written = [written],
            Supplements = [described],
        };
    });
}

/// <summary>For each gene; NaN where it has no counts.</summary>
internal sealed record PoissonZeros(double FirstGuess, bool Determined, double[] Observed, double[] Expected, double[] Variances);

/// <summary>Part 0 holds the <see cref="PoissonZeros"/>.</summary>
[Kind("fit-poisson", 1)]
internal sealed record FitPoisson(Artifact<GeneMoments> Counts, Artifact<RnaMetrics> Metrics, Artifact<Grouping> Kept)
    : GatherStep<PoissonUmi>
{
    protected override PoissonUmi Run(StepContext context)
    {
        var (counts, metrics) = (context.Load(Counts), context.Load(Metrics).Subset(context.Load(Kept).Members()[0]));
        var present = new Grouping(1, Array.ConvertAll(counts.Detected, cells => cells > 0 ? 0 : Grouping.None));

        // Equal totals are pooled, so they must be equal to the last bit.
        var (rows, totals) =
            (present.Members()[0], Array.ConvertAll(counts.Means, mean => Math.Round(mean * counts.Cells[0], 6)));
        var genes = new ZeroCounts(
            Arrays.Gather<double>(totals, rows), Array.ConvertAll(rows, gene => counts.Cells[0] - counts.Detected[gene]));
        var cells = new ZeroCounts(metrics.Totals, Array.ConvertAll(metrics.Detected, detected => rows.Length - detected));
        var determined = genes.Zeros.Any(zeros => zeros > 0);
        var alpha = determined ? PoissonUmi.FitAlpha(genes, cells) : 1;
        var expected = PoissonUmi.ExpectedZeros(alpha, genes, cells).Genes;
        double[] OfAll(IEnumerable<double> values) => present.Spread([.. values], double.NaN);
        context.SavePart(0, new PoissonZeros(
            determined ? PoissonUmi.FirstGuess(genes, counts.Cells[0]) : double.NaN, determined,
            OfAll(genes.Zeros.Select(zeros => (double)zeros)),
            OfAll(expected.Select(gene => gene.Mean)), OfAll(expected.Select(gene => gene.Variance))));
        return new(alpha, totals);
    }
}

/// <summary>poisumi.tsv. Part 0 ranks the genes.</summary>
[Kind("describe-poisson", 1)]
internal sealed record DescribePoisson(Artifact<PoissonUmi> Model, Artifact<GeneNames> Names, Artifact<GeneMoments>? Weights)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var (model, zeros, names) = (context.Load(Model), context.Load(Model.Part<PoissonZeros>(0)), context.Load(Names));
        double[] excess = [.. zeros.Observed.Select(
            (observed, gene) => (observed - zeros.Expected[gene]) / Math.Sqrt(Math.Max(zeros.Variances[gene], 1e-300)))];
        context.SavePart(0, RankedGenes.By("excess_zeros", excess));
        List<Column> columns =
        [
            Column.Text("gene", names.Symbols), Column.Text("id", names.Ids), Filtering.Quality.Counts("total", model.GeneTotals),
            Column.Fixed("zeros", zeros.Observed, 0), Column.Significant("expected_zeros", zeros.Expected, 10),
            Column.Significant("zeros_variance", zeros.Variances, 10), Column.Significant("excess_zeros", excess, 6),
        ];
        if (Weights is not null && context.Load(Weights) is var weights)
            columns.Add(Column.Significant("importance", Array.ConvertAll(weights.Means, mean => mean * weights.Cells[0]), 6));
        string[] warnings = zeros.Determined
            ? []
            : ["The counts have no zeros, which alone determine PoisUMI's alpha, so it was taken as 1."];
        return new(new Remarks([new("alpha", model.Alpha), new("alphaFromGenes", zeros.FirstGuess)], warnings))
        {
            Tables = [new("poisumi.tsv", [.. columns])],
        };
    }
}
