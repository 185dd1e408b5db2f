using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Data;

/// <summary>A run of genes in all chosen cells, for fits that need whole rows.</summary>
/// <param name="Start">The place of the first among the genes that were regrouped.</param>
/// <param name="Count">Their number.</param>
/// <param name="Pieces">One from each block of cells.</param>
internal sealed record GeneBlock(int Start, int Count, Artifact<PackedColumns>[] Pieces)
{
    // Even dense rows then fit in a few hundred megabytes.
    private const int MostValues = 25_000_000, MostGenes = 500;

    /// <summary>Regroups the given genes, or all, of the cells that are in any group. Cells keep their order.</summary>
    public static async Task<GeneBlock[]> OfAsync(
        JobContext job, Expression values, Groups cells, Artifact<GeneList>? genes = null)
    {
        var (count, length) = (genes is null ? values.Genes : (await job.LoadAsync(genes)).Rows.Length,
            Math.Clamp(MostValues / cells.Sizes.Sum(), 1, MostGenes));
        var blocks =
            await job.RunAllAsync(values.Blocks(groups: 32).Select(block => new CutIntoRuns(block, cells.Labels, genes, length)));
        return [.. Enumerable.Range(0, count).Chunk(length).Select(
            (run, part) =>
                new GeneBlock(run[0], run.Length, Array.ConvertAll(blocks, block => block.Part<PackedColumns>(part))))];
    }

    public int[] Places() => [.. Enumerable.Range(Start, Count)];

    public Matrix Open(StepContext context) =>
        context.LoadEach(Pieces).Select(piece => piece.AsMatrix()).ToArray().Bind(Axis.Columns).ToCompressed(Axis.Rows);
}

/// <summary>Part p holds the p-th run of genes.</summary>
[Kind("cut-into-runs", 1)]
internal sealed record CutIntoRuns(CellBlock Block, Artifact<Grouping> Cells, Artifact<GeneList>? Genes, int Length)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var (values, labels) = (Block.Open(context), Block.Of(context.Load(Cells).Labels));
        if (Genes is not null) values = values.Subset(Axis.Rows, context.Load(Genes).Rows);
        var chosen =
            PackedColumns.Of(values.Subset(Axis.Columns,
                Array.FindAll(Arrays.Sequence(labels.Length), cell => labels[cell] >= 0))).AsMatrix();
        foreach (var (part, run) in Arrays.Sequence(chosen.Rows).Chunk(Length).Index())
            context.SavePart(part, PackedColumns.Of(chosen.Subset(Axis.Rows, run)));
        return new([chosen.Columns]);
    }
}
