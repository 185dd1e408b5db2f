using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Results;

/// <summary>Reads more genes for the map of a finished result. It ends with a MapSample.</summary>
[Kind("map-genes", 1)]
internal sealed record MapGenesWorkflow(Dataset Data, PreparationOptions Preparation, Artifact<MapChoice> Choice) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        return (await job.StageAsync("Genes", job => MapGenes.RunAsync(job, cells, Choice))).Key;
    }
}
