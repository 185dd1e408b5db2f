using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>Cells that stand for their neighbours, and on request their counts.</summary>
[Kind("downsample", 1)]
internal sealed record DownsampleWorkflow(Dataset Data, PreparationOptions Preparation, int Neighbours, bool Matrix) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: Math.Max(3, Neighbours + 1));
        var points = await Embedding.OfAsync(job, cells);
        var own = await job.StageAsync("Neighbours", async job => await job.RunAsync(new ChooseRepresentatives(
            await NeighbourSearch.RunAsync(job, points.Points, cells.Cells, new(Neighbours, Preparation.Seed)), cells.Kept.Labels,
            Data.CellNames)));
        var matrix = Matrix
            ? await job.StageAsync(
                "Matrix", job => ResultMatrix.OfAsync(job, Data, Data.Raw(), own.Part<Grouping>(0), rows: null))
            : null;
        return (await job.RunAsync(new TabulateStep(cells) { Points = points, Own = own, Matrix = matrix })).Key;
    }
}

/// <summary>Part 0 marks the chosen ones among all cells.</summary>
[Kind("choose-representatives", 1)]
internal sealed record ChooseRepresentatives(
    Artifact<NeighbourLists> Neighbours, Artifact<Grouping> Kept, Artifact<CellNames> Names)
    : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var (neighbours, kept) = (context.Load(Neighbours), context.Load(Kept));
        var representatives = NeighbourDownsampling.Representatives(neighbours);
        var counts = new Grouping(representatives.Length, representatives).Sizes();
        context.SavePart(0, kept.Nest([new(1, Array.ConvertAll(counts, count => count > 0 ? 0 : Grouping.None))]));
        var (names, chosen) =
            (Arrays.Gather<string>(context.Load(Names).Names, kept.Members()[0]), counts.Count(count => count > 0));
        var sentence =
            $"{chosen:N0} cells were chosen, so that every other is among the {neighbours.Width} nearest neighbours of one.";
        return new(
            [Column.Text("representative", Arrays.Gather<string>(names, representatives)), Column.Whole("represents", counts)],
            [], [],
            new([new("chosenCells", chosen)], [], [sentence]))
        {
            Report = new(sentence, []),
        };
    }
}
