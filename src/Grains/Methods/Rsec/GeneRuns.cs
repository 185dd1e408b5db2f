using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>
/// The values of the cells that are in any group, regrouped so that a step can stream through them gene by gene.
/// </summary>
internal sealed record GeneRuns(int Genes, int Cells, Artifact<GroupCounts>[] Blocks)
{
    public const int GenesPerRun = 2048;

    /// <summary>Genes that quality control removed are left out, as they would dilute every share of the genes.</summary>
    public static async Task<GeneRuns> OfAsync(JobContext job, Prepared cells, Expression values, Groups groups)
    {
        var genes = cells.Quality?.Genes;
        return new(
            genes is null ? values.Genes : (await job.LoadAsync(genes)).Rows.Length, groups.Sizes.Sum(),
            await job.RunAllAsync(values.Blocks(groups: 8).Select(block => new TransposeBlock(block, groups.Labels, genes))));
    }

    /// <summary>The places in a block of the cells that are in any group.</summary>
    public static int[] Chosen(CellBlock block, Grouping groups) =>
        [.. Enumerable.Range(0, block.Cells).Where(cell => groups.Labels[block.Start + cell] >= 0)];

    public GeneRows Open(StepContext context) => new(Genes, Cells, Enumerable.Range(0, (Genes - 1) / GenesPerRun + 1)
        .Select(run => context.LoadEach(Blocks.Select(block => block.Part<PackedColumns>(run)))
            .Where(piece => piece.Rows > 0).Select(piece => piece.AsMatrix().Transpose()).ToArray().Bind(Axis.Columns)));
}

/// <summary>Part r has a column for each gene of run r.</summary>
[Kind("transpose-block", 1)]
internal sealed record TransposeBlock(CellBlock Block, Artifact<Grouping> Groups, Artifact<GeneList>? Genes)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var cells = GeneRuns.Chosen(Block, context.Load(Groups));
        var values = Block.Open(context).Subset(Axis.Columns, cells).ToCompressed(Axis.Rows);
        var reader = values.Read(Axis.Rows);
        var rows = Genes is null ? Enumerable.Range(0, values.Rows) : context.Load(Genes).Rows;
        foreach (var (run, genes) in rows.Chunk(GeneRuns.GenesPerRun).Index())
        {
            List<int> offsets = [0], places = [];
            List<double> numbers = [];
            foreach (var gene in genes)
            {
                var entries = reader.Sparse(gene);
                places.AddRange(entries.Indices);
                numbers.AddRange(entries.Values);
                offsets.Add(places.Count);
            }
            context.SavePart(run, PackedColumns.Pack(cells.Length, [.. offsets], [.. places], [.. numbers]));
        }
        return new([cells.Length]);
    }
}
