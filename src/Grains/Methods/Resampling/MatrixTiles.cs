using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>Whole consensus matrices as files, a band of rows at a time.</summary>
internal static class MatrixTiles
{
    private const int ValuesPerTile = 1 << 22;

    public static async Task<LongTable[]> RunAsync(
        JobContext job, IEnumerable<Slice> slices, CellSample sample, Artifact<CellNames> names)
    {
        var bands = Arrays.Sequence(sample.Count).Chunk(ValuesPerTile / sample.Count).ToList();
        return !slices.Any()
            ? []
            : await job.StageAsync("Matrices", job => Task.WhenAll(slices.Select(async slice => new LongTable(
                $"consensus_k{slice.K}.tsv",
                await job.RunAllAsync(bands.Select(band => new WriteTile(slice, sample, names, band[0], band.Length)))))));
    }
}

[Kind("write-tile", 1)]
internal sealed record WriteTile(Slice Slice, CellSample Sample, Artifact<CellNames> Names, int Start, int Count)
    : CoClusteringStep<TableRows>
{
    protected override TableRows Run(StepContext context) =>
        Slice.With(context, Sample.Count, 4L * sizeof(double) * Count * Sample.Count, labels =>
        {
            var (names, all) = (Sample.Names(context, Names), Arrays.Sequence(Sample.Count));
            var tile = ConsensusMatrix.Tile(labels, all, all.AsSpan(Start, Count));
            return TableRows.Of(
                [Column.Text("cell", names[Start..(Start + Count)]),
                    .. names.Select((name, cell) => Column.Fixed(name, tile[cell].ToArray(), 4))],
                first: Start == 0);
        });
}
