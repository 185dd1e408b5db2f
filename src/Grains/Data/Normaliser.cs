using System.Text.Json.Serialization;
using ScClust.Formats.Results;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Normalisation.Sct;

namespace ScClust.Grains.Data;

/// <summary>Turns stored numbers into the values that are analysed. Its name and fields are part of each step's key.</summary>
[JsonDerivedType(typeof(AsGiven), "as-given")]
[JsonDerivedType(typeof(LogOfScaled), "log")]
[JsonDerivedType(typeof(Scaled), "scaled")]
[JsonDerivedType(typeof(LogOverFeatureMean), "clr-by-feature")]
[JsonDerivedType(typeof(SctCorrected), "sct-corrected")]
[JsonDerivedType(typeof(SctResiduals), "sct-residuals")]
[JsonDerivedType(typeof(Logged), "logged")]
[JsonDerivedType(typeof(RoundedReads), "rounded-reads")]
[JsonDerivedType(typeof(BayCounts), "baynorm")]
[JsonDerivedType(typeof(ScnormCounts), "scnorm")]
[JsonDerivedType(typeof(PoissonValues), "poisumi")]
[JsonDerivedType(typeof(DesignResiduals), "design-residuals")]
[JsonDerivedType(typeof(OnRows), "on-rows")]
[JsonDerivedType(typeof(SomeRows), "some-rows")]
[JsonDerivedType(typeof(TwoModalities), "two-modalities")]
internal abstract record Normaliser
{
    /// <summary>A view of one block's values.</summary>
    public abstract Matrix Apply(Matrix stored, CellBlock block, StepContext context);

    /// <summary>The base in which the values are log(1 + x), if they are known to be.</summary>
    public virtual double? LogBase() => null;

    /// <summary>What the values are, for the axes of figures.</summary>
    public virtual string Unit() => LogBase() switch
    {
        null => "normalised expression",
        Math.E => "ln expression",
        var other => $"log{other} expression",
    };

    /// <summary>What it knows of every cell, for the cells.tsv of <c>scclust normalize</c>.</summary>
    public virtual Column[] CellColumns(StepContext context) => [];

    protected static Column[] FactorColumn(Artifact<CellValues> factors, StepContext context) =>
        [Column.Significant("size_factor", context.Load(factors).Values, 10)];
}

internal sealed record AsGiven : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) => stored;

    public override string Unit() => "value as given";
}

/// <summary>log(count / size factor + 1).</summary>
internal sealed record LogOfScaled(Artifact<CellValues> SizeFactors, LogNormalisationOptions Options) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        LogNormalisation.Apply(stored, block.Of(context.Load(SizeFactors).Values), Options);

    public override double? LogBase() => Options.Base;

    public override Column[] CellColumns(StepContext context) => FactorColumn(SizeFactors, context);
}

/// <summary>count / size factor.</summary>
internal sealed record Scaled(Artifact<CellValues> SizeFactors) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        LogNormalisation.WithoutLog(stored, block.Of(context.Load(SizeFactors).Values));

    public override Column[] CellColumns(StepContext context) => FactorColumn(SizeFactors, context);
}

internal sealed record LogOverFeatureMean(Artifact<Numerics.Genes.GeneMoments> Logs) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        CentredLogRatio.ByFeature(stored, context.Load(Logs).Means);

    public override double? LogBase() => Math.E;
}

/// <summary>ln(1 + corrected count).</summary>
internal sealed record SctCorrected(Artifact<SctModel> Model, Artifact<CellValues> Totals) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        CentredLogRatio.Logs(context.Load(Model).CorrectedCounts(stored, block.Of(context.Load(Totals).Values)));

    public override double? LogBase() => Math.E;
}

internal sealed record SctResiduals(Artifact<SctModel> Model, Artifact<CellValues> Totals, double Clip) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        context.Load(Model).Residuals(stored, block.Of(context.Load(Totals).Values), Clip);

    public override string Unit() => "Pearson residual";
}

/// <summary>Reads all rows but the given ones as zero, so that genes keep their numbers when some are filtered.</summary>
internal sealed record OnRows(Artifact<GeneList> Rows, Normaliser Then) : Normaliser
{
    public static Normaliser Of(Artifact<GeneList>? rows, Normaliser then) => rows is null ? then : new OnRows(rows, then);

    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context)
    {
        var mask = new double[stored.Rows];
        foreach (var row in context.Load(Rows).Rows) mask[row] = 1;
        return Then.Apply(stored.Combine(Axis.Rows, mask, (value, kept) => value * kept), block, context);
    }

    public override double? LogBase() => Then.LogBase();

    public override string Unit() => Then.Unit();

    public override Column[] CellColumns(StepContext context) => Then.CellColumns(context);
}

/// <summary>The given rows alone, after all were normalised.</summary>
internal sealed record SomeRows(Artifact<GeneList> Rows, Normaliser First) : Normaliser
{
    public static async Task<Expression> OfAsync(JobContext job, Expression values, Artifact<GeneList> rows) =>
        values with { Genes = (await job.LoadAsync(rows)).Rows.Length, Normaliser = new SomeRows(rows, values.Normaliser) };

    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        First.Apply(stored, block, context).Subset(Axis.Rows, context.Load(Rows).Rows);
}

/// <summary>Genes and antibodies, each normalised on its own rows.</summary>
internal sealed record TwoModalities(Normaliser Genes, Normaliser Antibodies) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        Genes.Apply(stored, block, context).Combine(
            Antibodies.Apply(stored, block, context), (gene, antibody) => gene + antibody);

    public override double? LogBase() => Genes.LogBase();

    public override string Unit() => Genes.Unit();

    public override Column[] CellColumns(StepContext context) => Genes.CellColumns(context);
}
