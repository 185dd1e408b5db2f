using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.GraphConsensus;

namespace ScClust.Grains.Methods.GraphConsensus;

/// <summary>The main job.</summary>
[Kind("run", 1)]
internal sealed record MainWorkflow(
    Dataset Data, PreparationOptions Preparation, GraphConsensusOptions Consensus, ConclusionOptions Ending)
    : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, GraphConsensusOptions.FewestCells);
        if (Consensus.Problem(cells.Cells) is { } problem) throw new InputException(problem);
        var points = await Embedding.OfAsync(job, cells);
        var found = await GraphConsensusRun.RunAsync(job, points, Consensus);
        return await Conclusion.RunAsync(job, cells, points, found.Clusters, Ending, async clusters =>
        {
            // One cluster has had its own genes and components already.
            var fine = clusters.Count == 1
                ? clusters
                : await job.StageAsync("Fine level", job => GraphConsensusRun.WithinAsync(job, cells, clusters, Consensus));
            return await job.RunAsync(new DescribeConsensus(found, fine.Labels, Consensus));
        });
    }
}
