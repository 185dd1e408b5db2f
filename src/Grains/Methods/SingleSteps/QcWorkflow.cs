using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>Quality control alone, and on request the counts that pass.</summary>
[Kind("qc", 1)]
internal sealed record QcWorkflow(Dataset Data, PreparationOptions Preparation, bool Matrix) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FilteredAsync(job, Data, Preparation);
        if (cells.Quality is null)
            throw new InputException(
                $"The input's values were read as {Data.Values.Word()}, which say nothing of quality. Give counts.");
        if (Matrix && cells.Cells == 0)
            throw new InputException("No cell passes, so there is no matrix to write. Loosen the limits.");
        var rows = Matrix && Preparation.Filters.MinCells > 0 ? await KeptRows.OfAsync(job, cells, guides: true) : null;
        var matrix = Matrix
            ? await job.StageAsync("Matrix", job => ResultMatrix.OfAsync(job, Data, Data.Raw(), cells.Kept.Labels, rows))
            : null;
        return (await job.RunAsync(new TabulateStep(cells, Normalised: false) { Matrix = matrix })).Key;
    }
}
