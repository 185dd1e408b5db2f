using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>The tables of the clusterings behind a result.</summary>
internal static class EnsembleTables
{
    private const int LabelsPerPiece = 1 << 20;

    /// <summary>Takes labels of the sample to all kept cells, and says how the ensemble bears them out.</summary>
    public static (Labelled Found, MethodOutput Output) Of(
        StepContext context, CellSample sample, Clustering[] ensemble, int[] labels, float[] confidence)
    {
        var found = sample.Extend(context, labels, confidence);
        var output = EnsembleOutput.Of(ensemble, found);
        if (found.Clusters.Groups is 0 or > Conclusion.MostCompared) return (found, output);
        var bins = BinnedCoClustering.Of([.. ensemble.Select(clustering => new Vote(clustering))], found.OfSample, confidence);
        return (found, output with { Tables = [.. output.Tables, ResultTables.CellCoClustering(bins)] });
    }

    /// <summary>
    /// A row per clustered cell and a column per clustering, as <c>combine</c> reads. It takes the parts from 1 on.
    /// </summary>
    public static LongTable Labels(StepContext context, ClusteringRun run, string file, string[] names, Clustering[] ensemble)
    {
        var cells = run.Sample.Names(context, run.Cells.Data.CellNames);
        return new(file, [.. Enumerable.Range(0, cells.Length).Chunk(LabelsPerPiece / ensemble.Length).Select((rows, piece) =>
        {
            var range = rows[0]..(rows[^1] + 1);
            var columns = ensemble.Zip(
                names, (own, name) => ResultTables.Labels(name, Array.ConvertAll(own.Labels[range], PartialLabels.Of)));
            return context.SavePart(piece + 1, TableRows.Of([Column.Text("cell", cells[range]), .. columns], first: piece == 0));
        })]);
    }
}
