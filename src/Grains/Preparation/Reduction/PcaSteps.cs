using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation.Reduction;

[Kind("multiply-genes", 1)]
internal sealed record MultiplyGenes(Artifact<ScaledCells>[] Pieces) : ChunkStep<Gram>
{
    protected override ArtifactKey Home() => Pieces[0].Key;

    protected override Gram Run(StepContext context) => Gram.Of([.. context.LoadEach(Pieces)]);
}

/// <summary>Fits from the Gram matrices of several batches, or from the cells of the only one.</summary>
[Kind("fit-components", 2)]
internal sealed record FitComponents(Artifact<ScaledCells>[] Pieces, Artifact<Gram>[] Grams, PcaOptions Options, bool ToElbow)
    : GatherStep<PcaModel>
{
    private const int MostCellsWithoutGram = 2048;

    protected override PcaModel Run(StepContext context)
    {
        ScaledCells[] pieces = [.. context.LoadEach(Pieces)];
        var model = Grams.Length > 0 ? PrincipalComponents.Fit(Gram.Merge(context.LoadEach(Grams)), Options)
            : pieces.Sum(piece => piece.Cells) <= MostCellsWithoutGram ? PrincipalComponents.Fit(pieces, Options)
            : PrincipalComponents.Fit(Gram.Of(pieces), Options);
        return ToElbow ? model.First(Elbow.Components(model.Variances)) : model;
    }
}

/// <summary>Fits from cells that pass through the cache once for each step of the iteration.</summary>
[Kind("fit-streamed-components", 2)]
internal sealed record FitStreamedComponents(Artifact<ScaledCells>[] Pieces, PcaOptions Options) : GatherStep<PcaModel>
{
    protected override PcaModel Run(StepContext context) => PrincipalComponents.FitStreamed(context.LoadEach(Pieces), Options);
}

[Kind("project-cells", 1)]
internal sealed record ProjectCells(Artifact<ScaledCells>[] Pieces, Artifact<PcaModel> Model, bool KeepShifts) : ChunkStep<Points>
{
    protected override ArtifactKey Home() => Pieces[0].Key;

    protected override Points Run(StepContext context)
    {
        ScaledCells[] pieces = [.. context.LoadEach(Pieces)];
        return PrincipalComponents.Project(pieces, context.Load(Model).KeepingLevels(KeepShifts ? pieces[0].Design.Blocks : 0));
    }
}

[Kind("centre-points", 1)]
internal sealed record CentrePoints(Artifact<Points> Points) : GatherStep<Points>
{
    protected override Points Run(StepContext context) => context.Load(Points).Centred();
}
