using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Statistics;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>Each gene's sum or mean, and the cells that have it, in each combination of some columns.</summary>
[Kind("aggregate", 1)]
internal sealed record AggregateWorkflow(Dataset Data, PreparationOptions Preparation, GroupChoice By, bool Means) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var basis = await StepValues.OfAsync(job, Data, Preparation, raw: true);
        var own = await job.StageAsync("Sums", async job =>
        {
            var groups = await job.FetchAsync(
                new CombineColumns(Data.Metadata, By, basis.Cells.Kept.Labels, basis.MostGroups(2 * sizeof(double))));
            var blocks = await job.RunAllAsync(basis.Values.Blocks().Select(block => new SumBlock(block, groups.Cells.Labels)));
            return await job.RunAsync(new DescribeTotals(blocks, groups, basis.Names, basis.Cells.Kept.Labels, Means));
        });
        return (await job.RunAsync(new TabulateStep(basis.Cells, Preparation.Normalisation is not null) { Own = own })).Key;
    }
}

[Kind("sum-block", 1)]
internal sealed record SumBlock(CellBlock Block, Artifact<Grouping> Groups) : BlockStep<ChunkTotals>(Block)
{
    protected override ChunkTotals Run(StepContext context)
    {
        var groups = context.Load(Groups);
        return Aggregation.OfChunk(Block.Open(context), Block.Of(groups.Labels), groups.Groups);
    }
}

[Kind("describe-totals", 1)]
internal sealed record DescribeTotals(
    Artifact<ChunkTotals>[] Blocks, Combinations Groups, Artifact<GeneNames> Names, Artifact<Grouping> Kept, bool Means)
    : GatherStep<MethodOutput>
{
    // Sums of counts must stay whole.
    private const int Digits = 15;

    protected override MethodOutput Run(StepContext context)
    {
        var (names, sizes) = (context.Load(Names), Groups.Cells.Sizes);
        var (sums, detected) = Aggregation.Merge(context.LoadEach(Blocks), names.Ids.Length, sizes.Length);
        if (Means) sums = [.. sums.Zip(sizes, (own, size) => Array.ConvertAll(own, sum => sum / size))];
        var headings = RepeatedNames.MakeCellsUnique(["group", "cells", .. Groups.Levels.Select(level => level.Name)], [])[2..];
        Table[] tables =
        [
            StepValues.ByGroup(Means ? "means.tsv" : "sums.tsv", names, Groups.Names, group => sums[group], Means ? 10 : Digits),
            StepValues.ByGroup("detected.tsv", names, Groups.Names, group => detected[group], Digits),
            new("groups.tsv",
            [
                Column.Text("group", Groups.Names), Column.Whole("cells", sizes),
                .. Groups.Levels.Zip(headings, (level, heading) => level with { Name = heading }),
            ]),
        ];
        var sentence = $"Values were {(Means ? "averaged" : "summed")} within {sizes.Length:N0} groups of cells.";
        return new(
            [Groups.CellColumn(context, Kept)], [], tables, new([new("groups", sizes.Length)], Groups.Warnings, [sentence]))
        {
            Report = new(sentence, [new("groups", "Groups", "The cells behind each column.", SectionKind.Table, "groups.tsv")]),
        };
    }
}
