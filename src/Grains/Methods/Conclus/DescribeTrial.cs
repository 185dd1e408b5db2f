using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Numerics.Conclus;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>One map, one run, and the curve from which to read a radius.</summary>
[Kind("describe-conclus-trial", 1)]
internal sealed record DescribeTrial(ConclusSearch Search) : GatherStep<MethodOutput>
{
    private const string Distances = "neighbour_distances.tsv";

    protected override MethodOutput Run(StepContext context)
    {
        var ((_, epsilon, least), setting) = (Search.Request.Grid.Runs()[0], Search.Request.Grid.Maps()[0]);
        var distances = NeighbourCurve.Of(context.Load(Search.Maps[0]), least);
        var (knee, noise) = (NeighbourCurve.Knee(distances), ScanTables.NoiseShare(context.Load(Search.Runs).Columns[0]));
        var curve = new Section(
            "neighbour-distances", "Distances to neighbours",
            $"Each cell's distance on the map to its neighbour number {least}, in rising order. The level line is epsilon, "
            + $"{epsilon}, which should meet the curve at its knee; the upright one marks the knee, at {distances[knee]:G3}.",
            SectionKind.Lines, Distances)
        { X = "rank", Y = "distance", XLabel = "cells", XMark = knee + 1, YMark = epsilon };
        var table =
            new Table(Distances, [ResultTables.Numbers("rank", distances.Length), Column.Fixed("distance", distances, 4)]);
        var remarks = new Remarks(
            [new("suggestedEpsilon", distances[knee]), new("noiseShare", noise)], [],
            [.. Search.Request.Notes, $"The knee of the neighbour distances suggests --epsilon {distances[knee]:G3}."]);
        return Search.Sample.Disclose(context, new([], [], [table, .. ScanTables.Of(context, Search)], remarks)
        {
            ClusteredOnMap = true,
            Report = new(
                $"As a trial for CONCLUS, DBSCAN (epsilon {epsilon}, minimum points {least}) ran on one t-SNE map ("
                + (setting.Pcs > 0 ? $"{setting.Pcs} leading components, " : "")
                + $"perplexity {setting.Perplexity}). Its noise was left unassigned.", [curve, ScanTables.MapGrid])
            { Map = "t-SNE" },
        });
    }
}
