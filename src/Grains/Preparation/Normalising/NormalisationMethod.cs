using System.Text.Json.Serialization;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Store;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>
/// A word of <c>--normalize</c> with its options. Fitting it gives the <see cref="Normaliser"/> that blocks apply.
/// </summary>
[JsonDerivedType(typeof(NoNormalisation), "none")]
[JsonDerivedType(typeof(LogNormalise), "lognorm")]
[JsonDerivedType(typeof(RelativeCounts), "rc")]
[JsonDerivedType(typeof(LogRatios), "clr")]
[JsonDerivedType(typeof(SctNormalise), "sctransform")]
[JsonDerivedType(typeof(BayNormalise), "baynorm")]
[JsonDerivedType(typeof(ScnormNormalise), "scnorm")]
[JsonDerivedType(typeof(PoissonNormalise), "poisumi")]
internal abstract record NormalisationMethod
{
    public virtual bool Accepts(ValueKind values) => values is ValueKind.Counts or ValueKind.Normalised;

    /// <param name="job">The job.</param>
    /// <param name="cells">Filtered, with batches. Fit to its kept cells; the others need values too, but any will do.</param>
    public abstract Task<Normalised> FitAsync(JobContext job, Prepared cells);
}

/// <summary>A fitted normalisation.</summary>
/// <param name="Values">For markers and figures, and for PCA unless there are residuals.</param>
/// <param name="Methods">What was done, for the methods paragraph.</param>
internal sealed record Normalised(Normaliser Values, string Methods)
{
    public static Normalised AsGiven => new(new AsGiven(), "The input's values were used without normalisation.");

    public Residuals? Residuals { get; init; }

    /// <summary>What <c>scclust normalize</c> writes in place of the values: one matrix, or several samples of it.</summary>
    public Normaliser[] Written { get; init; } = [];

    public Artifact<Supplement>[] Supplements { get; init; } = [];
}

/// <summary>
/// Dense values in which noise has variance 1. PCA takes them, and their ranking of genes, in place of the trend's.
/// </summary>
/// <param name="Values">The residuals.</param>
/// <param name="Ranking">Of the genes.</param>
/// <param name="Genes">How many of them to take by default.</param>
internal sealed record Residuals(Normaliser Values, Artifact<RankedGenes> Ranking, int Genes);

internal sealed record NoNormalisation : NormalisationMethod
{
    public override bool Accepts(ValueKind values) => true;

    public override Task<Normalised> FitAsync(JobContext job, Prepared cells) => Task.FromResult(Normalised.AsGiven);
}
