using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>Some cells of an input, in their order.</summary>
internal sealed record Extract(Dataset Data, Artifact<PackedColumns>[] Pieces);

/// <summary>Copies the values of the cells that are in any group, as given or as they were analysed.</summary>
[Kind("extract", 1)]
internal sealed record ExtractWorkflow(Dataset Data, PreparationOptions Preparation, Artifact<Grouping> Cells, bool Normalised)
    : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var values = Normalised ? (await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1)).Values : Data.Raw();
        var matrix = await job.StageAsync("Extracting", job => ResultMatrix.OfAsync(job, Data, values, Cells, rows: null));
        return (await job.RunAsync(new ListPieces(new(Data, matrix.Pieces)))).Key;
    }
}

[Kind("list-pieces", 1)]
internal sealed record ListPieces(Extract Extract) : GatherStep<Extract>
{
    protected override Extract Run(StepContext context) => Extract;
}
