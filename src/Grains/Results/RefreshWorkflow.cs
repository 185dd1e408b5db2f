using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>Markers, mean expression and similarity for given labels of all cells. Nothing is clustered.</summary>
[Kind("refresh", 1)]
internal sealed record RefreshWorkflow(
    Dataset Data, PreparationOptions Preparation, Artifact<Grouping> Labels, ConclusionOptions Ending) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job) => await ConcludeAsync(
        job, await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1), Labels, renumber: false, Ending);

    public static async Task<ArtifactKey> ConcludeAsync(
        JobContext job, Prepared cells, Artifact<Grouping> labels, bool renumber, ConclusionOptions ending)
    {
        var own = await job.RunAsync(new AdoptLabels(cells.Kept.Labels, labels, renumber));
        return await Conclusion.RunAsync(job, cells, points: null, own.Part<Grouping>(0), ending, _ => Task.FromResult(own));
    }
}

/// <summary>Stands in for a method. Part 0 holds the labels of the kept cells, by falling size if they are renumbered.</summary>
[Kind("adopt-labels", 1)]
internal sealed record AdoptLabels(Artifact<Grouping> Kept, Artifact<Grouping> Labels, bool Renumber) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var all = context.Load(Labels);
        var kept = all with { Labels = Arrays.Gather<int>(all.Labels, context.Load(Kept).Members()[0]) };
        if (kept.Sizes().Sum() < all.Sizes().Sum())
            throw new InputException(
                "cells.tsv gives a cluster to cells that fail quality control. Restore it, or run the analysis with --qc none.");
        context.SavePart(0, Renumber ? Grouping.BySize(kept.Labels) : kept);
        return new([], [], [], Remarks.None);
    }
}
