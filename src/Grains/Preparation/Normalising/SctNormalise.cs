using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Numerics.Normalisation.Sct;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>Seurat's SCTransform, first model.</summary>
/// <param name="Options">The fit.</param>
/// <param name="Clip">Of the residuals; by default the root of a thirtieth of the cells.</param>
internal sealed record SctNormalise(SctOptions Options, double? Clip = null) : NormalisationMethod
{
    private const int GenesPerStep = 4000, VariableGenes = 3000;

    public override bool Accepts(ValueKind values) => values == ValueKind.Counts;

    public override Task<Normalised> FitAsync(JobContext job, Prepared cells) => job.StageAsync("sctransform", async job =>
    {
        var (counts, seed) = (cells.Counts(), cells.Options.Seed);
        var totals = await FactorOptions.Totals.RunAsync(job, cells);
        var logs = await GroupMoments.RunAsync(job, await LogRatios.LogsAsync(job, cells), cells.Kept);
        var sample = await job.FetchAsync(new SampleCells(cells.Kept.Labels, Options.FitCells, seed));
        var genes = await job.RunAsync(new ChooseSctGenes(logs, await GroupMoments.RunAsync(job, counts, sample), Options, seed));
        var fits = await job.RunAllAsync(
            (await GeneBlock.OfAsync(job, counts, sample, genes)).Select(block => new FitSctGenes(block, totals, sample.Labels)));
        var model = await job.RunAsync(new RegulariseSct(logs, genes, fits, totals, cells.Kept.Labels, Options));

        var basis = new SctBasis(model, totals, cells.Kept.Labels, Math.Sqrt(cells.Cells));
        var sums = await Task.WhenAll(
            job.RunAllAsync(Runs(counts.Genes, GenesPerStep).Select(run => new SumZeroResiduals(basis, run.Start, run.Count))),
            job.RunAllAsync(counts.Blocks().Select(block => new SumResiduals(block, basis))));
        var ranking = await job.RunAsync(new RankResiduals([.. sums.SelectMany(own => own)], cells.Cells));
        return new Normalised(
            new SctCorrected(model, totals),
            "Counts were normalised by regularised negative binomial regression (sctransform); components were taken from its "
            + "Pearson residuals, and markers from the logarithm of its corrected counts.")
        {
            Residuals = new(new SctResiduals(model, totals, Clip ?? Math.Sqrt(cells.Cells / 30.0)), ranking, VariableGenes),
        };
    });

    private static IEnumerable<(int Start, int Count)> Runs(int count, int length) =>
        Enumerable.Range(0, count).Chunk(length).Select(run => (run[0], run.Length));
}
