using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>A matrix that a result holds. Steps compute it piece by piece, and the client writes one piece at a time.</summary>
internal sealed record ResultMatrix(Artifact<PackedColumns>[] Pieces, Artifact<CellNames> Cells, Artifact<GeneNames> Genes)
{
    /// <summary>The given rows, or all, of the cells that are in any group.</summary>
    public static async Task<ResultMatrix> OfAsync(
        JobContext job, Dataset data, Expression values, Artifact<Grouping> cells, Artifact<GeneList>? rows)
    {
        var blocks = await job.RunAllAsync(values.Blocks().Select(block => new RealiseBlock(block, cells, rows)));
        var pieces = await Task.WhenAll(blocks.Select(async block =>
            (await job.LoadAsync(block)).Cells.Select((_, piece) => block.Part<PackedColumns>(piece))));
        var names = await job.RunAsync(new NameMatrix(data.CellNames, data.GeneNames, cells, rows));
        return new([.. pieces.SelectMany(own => own)], names, names.Part<GeneNames>(0));
    }
}

/// <summary>Each part holds some cells; few if the values are dense. Computed values are kept as 32-bit floats.</summary>
[Kind("realise-block", 1)]
internal sealed record RealiseBlock(CellBlock Block, Artifact<Grouping> Cells, Artifact<GeneList>? Rows)
    : BlockStep<GroupCounts>(Block)
{
    private const int SparseCells = 2048, DenseValues = 4 << 20;

    protected override GroupCounts Run(StepContext context)
    {
        var (values, labels) = (Block.Open(context), Block.Of(context.Load(Cells).Labels));
        if (Rows is not null) values = values.Subset(Axis.Rows, context.Load(Rows).Rows);
        if (Block.Normaliser is not AsGiven) values = values.Map(value => (float)value);
        int[][] pieces =
        [
            .. Enumerable.Range(0, labels.Length).Where(cell => labels[cell] >= 0)
                .Chunk(values.IsSparse ? SparseCells : Math.Max(1, DenseValues / values.Rows)),
        ];
        foreach (var (part, cells) in pieces.Index())
            context.SavePart(part, PackedColumns.Of(values.Subset(Axis.Columns, cells)));
        return new(Array.ConvertAll(pieces, cells => cells.Length));
    }
}

[Kind("name-matrix", 1)]
internal sealed record NameMatrix(
    Artifact<CellNames> Cells, Artifact<GeneNames> Genes, Artifact<Grouping> Kept, Artifact<GeneList>? Rows)
    : GatherStep<CellNames>
{
    protected override CellNames Run(StepContext context)
    {
        var (genes, kept) = (context.Load(Genes), context.Load(Kept).Labels);
        string[] Own(string[] all) => Rows is null ? all : Arrays.Gather<string>(all, context.Load(Rows).Rows);
        context.SavePart(0, new GeneNames(Own(genes.Ids), Own(genes.Symbols), Own(genes.Types)));
        return new([.. context.Load(Cells).Names.Where((_, cell) => kept[cell] >= 0)]);
    }
}
