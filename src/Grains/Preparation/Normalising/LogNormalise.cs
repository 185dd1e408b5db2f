using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>The logarithm of counts divided by size factors.</summary>
internal sealed record LogNormalise : NormalisationMethod
{
    public FactorOptions Factors { get; init; } = new(new TargetFactors());

    public double LogBase { get; init; } = 2;

    /// <summary>Null to choose it from the factors.</summary>
    public double? PseudoCount { get; init; } = 1;

    public override async Task<Normalised> FitAsync(JobContext job, Prepared cells)
    {
        var factors = await Factors.RunAsync(job, cells);
        var pseudoCount = PseudoCount ?? (await job.FetchAsync(new ChoosePseudoCount(factors, cells.Kept.Labels))).Values[0];
        var log = LogBase == Math.E ? "ln" : $"log{LogBase}";
        return new(
            new LogOfScaled(factors, new(LogBase, pseudoCount)),
            $"{Factors.Method.Words()}, "
            + $"and values were transformed to {log}({(pseudoCount == 1 ? "x" : $"x / {pseudoCount:G6}")} + 1).")
        {
            Supplements = [factors.Part<Supplement>(0)],
        };
    }
}

/// <summary>Counts divided by size factors.</summary>
internal sealed record RelativeCounts(FactorOptions Factors) : NormalisationMethod
{
    public override async Task<Normalised> FitAsync(JobContext job, Prepared cells)
    {
        var factors = await Factors.RunAsync(job, cells);
        return new(new Scaled(factors), $"{Factors.Method.Words()}.") { Supplements = [factors.Part<Supplement>(0)] };
    }
}

[Kind("choose-pseudo-count", 1)]
internal sealed record ChoosePseudoCount(Artifact<CellValues> Factors, Artifact<Grouping> Kept) : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context) =>
        new([SizeFactors.ChoosePseudoCount(
            Arrays.Gather<double>(context.Load(Factors).Values, context.Load(Kept).Members()[0]), new())]);
}
