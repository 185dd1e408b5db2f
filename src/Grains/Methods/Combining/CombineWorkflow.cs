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
[Kind("combine-labels", 1)]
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

        var output = EnsembleOutput.Of(clusterings, found);
        var members = new Table("members.tsv",
        [
            Column.Text("clustering", Array.ConvertAll(context.Load(Given).Columns, column => column.Name)),
            .. EnsembleOutput.Members(clusterings, found.OfSample),
        ]);
        string[] fewer = found.Clusters.Groups < Options.K
            ? [$"The clusterings tell only {found.Clusters.Groups} classes apart, not the {Options.K} of --k."]
            : [];
        var section = new Section(
            "members", "The clusterings", "How well each agrees with the consensus, by the adjusted Rand index.",
            SectionKind.Table, members.FileName);
        return output with
        {
            Tables = [.. output.Tables, members],
            Remarks = new([], [.. fewer, .. EnsembleOutput.TreeWarnings(consensus.Sampled)]),
            Report = new($"{clusterings.Length:N0} clusterings were combined by the consensus function '{Function}'.", [section]),
        };
    }
}
