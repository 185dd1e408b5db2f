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
}

internal sealed record AsGiven : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) => stored;
}

/// <summary>log2(count / size factor + 1).</summary>
internal sealed record LogOfScaled(Artifact<CellValues> SizeFactors) : Normaliser
{
    public override Matrix Apply(Matrix stored, CellBlock block, StepContext context) =>
        LogNormalisation.Apply(stored, block.Of(context.Load(SizeFactors).Values), new());
}
