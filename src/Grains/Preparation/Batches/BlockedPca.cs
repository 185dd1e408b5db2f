using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>scran's kinds of PCA.</summary>
internal enum BlockedPcaKind
{
    /// <summary>Simple PCA.</summary>
    None = 0,

    /// <summary>Each batch's means are taken off.</summary>
    Residual = 1,

    /// <summary>Batches are weighed, and their shifts stay.</summary>
    MultiBatch = 2,

    /// <summary>The axes are those of the residuals, and the shifts stay.</summary>
    MultiBatchResiduals = 3,
}

internal sealed record BlockedPca(BlockedPcaKind Kind) : Integration
{
    // The mean of fewer cells holds more of their types than of their batch.
    private const int FewestCells = 10;

    public override bool Mixes() => Kind == BlockedPcaKind.Residual;

    public override async Task<Embedding?> EmbedAsync(JobContext job, Prepared cells)
    {
        if (Mixes()) RequireCells(cells.Batches!, FewestCells, "residual");
        var blocking = new Blocking(
            Levels: Kind is BlockedPcaKind.Residual or BlockedPcaKind.MultiBatchResiduals, Weighted: Kind != BlockedPcaKind.None,
            KeepShifts: Kind is BlockedPcaKind.MultiBatch or BlockedPcaKind.MultiBatchResiduals);
        return (await Components.OfGroupsAsync(job, cells, cells.Kept, [0], blocking))[0];
    }
}
