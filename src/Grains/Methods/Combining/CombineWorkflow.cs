using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Combining;

/// <summary>The consensus of clusterings that the user brings.</summary>
[Kind("combine", 1)]
internal sealed record CombineWorkflow(Dataset Data, string Function, CombiningOptions Options) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, new(), fewestCells: 2);
        var combined = await job.StageAsync("Consensus", async job => await job.RunAsync(new CombineLabels(
            await job.RunAsync(new GivenLabels(Data.Metadata)), Data.Metadata, new(cells.Kept, null, []), Function, Options)));
        return await Conclusion.RunAsync(
            job, cells, points: null, combined.Part<Grouping>(0), new(Map: false, Options.Seed), _ => Task.FromResult(combined));
    }
}

/// <summary>Part 0 holds the classes.</summary>
[Kind("combine-labels", 2)]
internal sealed record CombineLabels(
    Artifact<LabelMatrix> Labels, Artifact<Table> Given, CellSample Cells, string Function, CombiningOptions Options)
    : CoClusteringStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var clusterings = context.Load(Labels).Columns;
        var consensus = ConsensusFunctions.Find(Function).Combine(clusterings, Options);
        var found = Cells.Extend(context, PartialLabels.Of(consensus.Classes), consensus.Confidence);
        context.SavePart(0, found.Clusters);
        return CombinedOutput.Of(
            Array.ConvertAll(context.Load(Given).Columns, column => column.Name), clusterings, found, [Function], [consensus], 0,
            Options.LeastK ?? Options.K,
            (name, labels) => ResultTables.Labels(name, Grouping.BySize(PartialLabels.Of(labels)).Labels));
    }
}
