using ScClust.Formats.Inputs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Data;

/// <summary>
/// A genes × cells matrix that is never held whole: chunks in the store, and what to do to them as they are read.
/// </summary>
internal sealed record Expression(int Cells, int Genes, Artifact<PackedColumns>[] Chunks, Normaliser Normaliser)
{
    // A step's output has a row of genes for each group, which should stay small beside its input.
    private const int CellsPerGroup = 256, MostCellsPerBlock = 8192;

    /// <summary>
    /// The matrix in blocks of whole chunks, one for each step. Small chunks are joined if there are many groups.
    /// </summary>
    public CellBlock[] Blocks(int groups = 1)
    {
        var layout = new ChunkLayout(Cells);
        var chunksPerBlock = (int)Math.Max(1, Math.Min((long)groups * CellsPerGroup, MostCellsPerBlock) / layout.CellsPerChunk);
        return [.. Enumerable.Range(0, layout.Count).Chunk(chunksPerBlock).Select(chunks => new CellBlock(
            layout.Start(chunks[0]), chunks.Sum(layout.Length), Array.ConvertAll(chunks, chunk => Chunks[chunk]), Normaliser))];
    }
}

/// <summary>Consecutive cells of an <see cref="Expression"/>.</summary>
internal sealed record CellBlock(int Start, int Cells, Artifact<PackedColumns>[] Chunks, Normaliser Normaliser)
{
    public Matrix Open(StepContext context) =>
        Normaliser.Apply(context.LoadEach(Chunks).Select(chunk => chunk.AsMatrix()).ToArray().Bind(Axis.Columns), this, context);

    /// <summary>This block's share of values that all cells have.</summary>
    public T[] Of<T>(T[] all) => all[Start..(Start + Cells)];

    /// <summary>The design of some of this block's cells.</summary>
    public Design Of(Design all, int[] cells) => all.Subset(Array.ConvertAll(cells, cell => Start + cell));

    /// <summary>This block's cells of each group, counted from its start.</summary>
    public int[][] Members(Grouping all) => (all with { Labels = Of(all.Labels) }).Members();
}

/// <summary>A step on one block, run where the block is cached.</summary>
internal abstract record BlockStep<TResult>(CellBlock Block) : ChunkStep<TResult> where TResult : class
{
    protected sealed override ArtifactKey Home() => Block.Chunks[0].Key;
}
