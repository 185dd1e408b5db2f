using System.Text.Json.Serialization;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;

namespace ScClust.Grains.Data;

/// <summary>Turns stored numbers into the values that are analysed. Its name and fields are part of each step's key.</summary>
[JsonDerivedType(typeof(AsGiven), "as-given")]
[JsonDerivedType(typeof(LogOfScaled), "log2")]
internal abstract record Normaliser
{
    /// <summary>A view of one block's values.</summary>
    public abstract Matrix Apply(Matrix stored, CellBlock block, StepContext context);

    /// <summary>What the values are, for the axes of figures.</summary>
    public abstract string Unit();

    /// <summary>What was done, for the methods paragraph.</summary>
    public abstract string Sentence();
}

internal sealed record AsGiven : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) => stored;

    public override string Unit() => "value as given";

    public override string Sentence() => "The input's values were used without normalisation.";
}

/// <summary>log2(count / size factor + 1).</summary>
internal sealed record LogOfScaled(Artifact<CellValues> SizeFactors) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        LogNormalisation.Apply(stored, block.Of(context.Load(SizeFactors).Values), new());

    public override string Unit() => "log2 expression";

    public override string Sentence() => "Each cell was scaled to a total of 10,000, and values were transformed to log2(x + 1).";
}
