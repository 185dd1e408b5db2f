using ScClust.Formats.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Normalisation.Bay;
using ScClust.Numerics.Normalisation.Scnorm;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Data;

/// <summary>log2(1 + x) of normalised counts.</summary>
internal sealed record Logged(Normaliser Counts) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        LogNormalisation.Apply(Counts.Apply(stored, block, context), [.. Enumerable.Repeat(1.0, block.Cells)], new());

    public override double? LogBase() => 2;

    public override Column[] CellColumns(StepContext context) => Counts.CellColumns(context);
}

/// <summary>Reads as molecules: divided by the factor of the cell's condition, and rounded.</summary>
internal sealed record RoundedReads(double[] Divisors, Artifact<Grouping> Conditions, Normaliser Then) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context)
    {
        var divisors =
            Array.ConvertAll(block.Of(context.Load(Conditions).Labels), own => Divisors[Math.Clamp(own, 0, Divisors.Length - 1)]);
        return Then.Apply(
            stored.Combine(Axis.Columns, divisors, (reads, divisor) => Math.Round(reads / divisor)), block, context);
    }

    public override Column[] CellColumns(StepContext context) => Then.CellColumns(context);
}

/// <summary>bayNorm's true counts. There are priors for each condition, or one for all.</summary>
internal sealed record BayCounts(
    Artifact<CellValues> Betas, Artifact<BayPriors>[] Priors, Artifact<Grouping> Conditions, Posterior Estimate, long Seed,
    int Sample = 0)
    : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context)
    {
        BayPriors[] all = [.. context.LoadEach(Priors)],
            own = Array.ConvertAll(block.Of(context.Load(Conditions).Labels), group => all[Math.Clamp(group, 0, all.Length - 1)]);
        var purpose = $"{Sample}";
        return BayPriors.TrueCounts(
            stored, block.Of(context.Load(Betas).Values), cell => own[cell], Estimate,
            (gene, cell) => new(Seed, purpose, (long)(block.Start + cell) * stored.Rows + gene));
    }

    public override Column[] CellColumns(StepContext context) => [Column.Significant("beta", context.Load(Betas).Values, 10)];
}

internal sealed record ScnormCounts(Artifact<ScnormModel>[] Models, Artifact<CellValues> Totals, Artifact<Grouping> Conditions)
    : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context)
    {
        ScnormModel[] models = [.. context.LoadEach(Models)];
        return ScnormModel.Apply(
            stored, Array.ConvertAll(block.Of(context.Load(Totals).Values), PortableMath.Log),
            Array.ConvertAll(block.Of(context.Load(Conditions).Labels), condition => models[Math.Max(condition, 0)]));
    }
}

/// <summary>PoisUMI's residuals, or its weights.</summary>
internal sealed record PoissonValues(
    Artifact<PoissonUmi> Model, Artifact<CellValues> Totals, bool Weights, double Clip = double.PositiveInfinity)
    : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) => Weights
        ? context.Load(Model).Weights(stored, block.Of(context.Load(Totals).Values))
        : context.Load(Model).Residuals(stored, block.Of(context.Load(Totals).Values), Clip);
}

/// <summary>What a design leaves unexplained of other values.</summary>
internal sealed record DesignResiduals(Normaliser Values, Artifact<Design> Design, Artifact<GeneScaling> Effects) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        context.Load(Effects).Apply(
            Values.Apply(stored, block, context), block.Of(context.Load(Design), Numerics.Arrays.Sequence(block.Cells)));
}
