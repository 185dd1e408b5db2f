using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Numerics.Normalisation.Bay;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>bayNorm. Clustering takes log2(1 + x) of the true counts, or of the first sample of them.</summary>
internal sealed record BayNormalise : NormalisationMethod
{
    /// <summary>A column of the metadata with each cell's capture efficiency.</summary>
    public string? BetaColumn { get; init; }

    public double MeanBeta { get; init; } = CaptureEfficiency.UsualMean;

    /// <summary>Whether to estimate the efficiencies from steady genes alone.</summary>
    public bool TrimmedBeta { get; init; }

    public string? Conditions { get; init; }

    /// <summary>Whether all conditions share their priors.</summary>
    public bool GlobalPriors { get; init; }

    /// <summary>Reads per molecule, for data without UMIs: one number, or one for each condition.</summary>
    public double[]? ReadsPerMolecule { get; init; }

    public bool MomentsOnly { get; init; }

    public Posterior Estimate { get; init; }

    public int Samples { get; init; } = 1;

    /// <summary>Only <c>scclust normalize</c> sets these, as no later command could find them again.</summary>
    public Artifact<SavedPriors>? Saved { get; init; }

    public override bool Accepts(ValueKind values) => values == ValueKind.Counts;

    public override Task<Normalised> FitAsync(JobContext job, Prepared cells) => job.StageAsync("bayNorm", async job =>
    {
        var conditions = await ReadFactor.OrWholeAsync(job, cells, Conditions, "--conditions");
        if (ReadsPerMolecule is { Length: > 1 and var given } && given != conditions.Names.Length)
            throw new InputException(
                $"--umi-sffl has {given} numbers for {conditions.Names.Length} conditions. Give one, or one for each.");
        Normaliser OfMolecules(Normaliser then) =>
            ReadsPerMolecule is null ? then : new RoundedReads(ReadsPerMolecule, conditions.Cells.Labels, then);

        var betas = await BetasAsync(job, cells);
        var groups = GlobalPriors ? conditions with { Cells = cells.Kept, Names = [Factor.Whole] } : conditions;
        var (priors, supplement) = Saved is null
            ? await PriorsAsync(job, cells, groups, betas, OfMolecules)
            : await ReuseAsync(job, cells, groups);
        Normaliser[] samples =
        [
            .. Enumerable.Range(0, Samples).Select(
                sample => OfMolecules(new BayCounts(betas, priors, groups.Cells.Labels, Estimate, cells.Options.Seed, sample))),
        ];
        var estimate = Estimate == Posterior.Samples
            ? "a sample from the posterior"
            : $"the posterior {(Estimate == Posterior.Mean ? "mean" : "mode")}";
        return new Normalised(new Logged(samples[0]),
            $"Counts were replaced by {estimate} of the true counts (bayNorm), on which analyses took log2(x + 1).")
        {
            Written = samples,
            Supplements = [supplement],
        };
    });

    private async Task<Artifact<CellValues>> BetasAsync(JobContext job, Prepared cells)
    {
        if (BetaColumn is not null)
            return await job.RunAsync(new ReadBetas(cells.Data.Metadata, cells.Data.CellNames, cells.Kept.Labels, BetaColumn));
        var totals = await FactorOptions.Totals.RunAsync(job, cells);
        if (!TrimmedBeta) return await job.RunAsync(new EstimateBetas([totals], Summed: false, cells.Kept.Labels, MeanBeta));
        var common = await job.RunAsync(new Filtering.CommonGenes(
            await GroupMoments.RunAsync(job, cells.Counts(), cells.Kept), (int)((1 - CaptureEfficiency.MostZeros) * cells.Cells),
            "Leave out --trimmed-capture."));
        var sums = await job.RunAllAsync((await GeneBlock.OfAsync(job, cells.Counts(), cells.Kept, common)).Select(
            block => new SumSteadyGenes(block, totals, cells.Kept.Labels)));
        return await job.RunAsync(new EstimateBetas(sums, Summed: true, cells.Kept.Labels, MeanBeta));
    }

    private async Task<(Artifact<BayPriors>[], Artifact<Supplement>)> PriorsAsync(
        JobContext job, Prepared cells, Factor groups, Artifact<CellValues> betas, Func<Normaliser, Normaliser> ofMolecules)
    {
        var moments = await GroupMoments.RunAsync(job, cells.Through(ofMolecules(new Scaled(betas))), groups.Cells);
        var first = await job.RunAllAsync(groups.Names.Select((_, group) => new MomentPriors(moments, group)));
        var blocks = MomentsOnly ? [] : await GeneBlock.OfAsync(job, cells.Through(ofMolecules(new AsGiven())), groups.Cells);
        var likeliest = await Task.WhenAll(first.Select((priors, group) =>
            job.RunAllAsync(blocks.Select(block => new LikeliestSizes(block, priors, betas, groups.Cells.Labels, group)))));
        var saved = await job.RunAsync(new SavePriors(first, likeliest, groups.Names, cells.Data.GeneNames, ReadsPerMolecule));
        return ([.. first.Select((_, group) => saved.Part<BayPriors>(group + 1))], saved);
    }

    private async Task<(Artifact<BayPriors>[], Artifact<Supplement>)> ReuseAsync(JobContext job, Prepared cells, Factor groups)
    {
        var matched =
            await job.RunAsync(new MatchPriors(Saved!, groups.Names, cells.Data.GeneNames, ReadsPerMolecule, MomentsOnly));
        return ([.. groups.Names.Select((_, group) => matched.Part<BayPriors>(group))], matched);
    }
}
