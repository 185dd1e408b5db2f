using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Pca;

/// <summary>
/// Builds a Gram triangle tile by tile of cells. A panel of genes is made dense and multiplied by the non-zeros of every
/// gene from that panel on. Genes are ranked densest first, so that those with most non-zeros meet the fewest panels.
/// </summary>
internal sealed class CrossProduct
{
    // A panel of this many cells stays in the second-level cache.
    private const int TileCells = 512, Width = PanelProduct.Width;

    private readonly int[] _ranks;

    // The current tile, gene by gene in rank order.
    private readonly int[] _starts;
    private ushort[] _cells = [];
    private float[] _values = [];

    private CrossProduct(int[] ranks) => (_ranks, _starts) = (ranks, new int[ranks.Length + 2]);

    private int Genes => _ranks.Length;

    public static float[] Triangle(IReadOnlyList<ScaledCells> pieces)
    {
        var product = new CrossProduct(RankByDensity(pieces));
        var panel = PanelProduct.NewPanel(TileCells);
        var totals = PanelProduct.NewPanel(product.FirstRow((product.Genes - 1) / Width) + Width);
        var cells = pieces.SelectMany(piece => Enumerable.Range(0, piece.Cells).Select(cell => (piece, cell)));
        foreach (var tile in cells.Chunk(TileCells))
        {
            product.Transpose(tile);
            product.AddTile(panel, totals);
        }
        return product.InGeneOrder(totals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] RankByDensity(IReadOnlyList<ScaledCells> pieces)
    {
        var counts = new long[pieces[0].Genes];
        foreach (var piece in pieces)
            foreach (var gene in piece.Indices) counts[gene]++;
        var (ranks, next) = (new int[counts.Length], 0);
        foreach (var gene in Enumerable.Range(0, counts.Length).OrderByDescending(gene => counts[gene])) ranks[gene] = next++;
        return ranks;
    }

    /// <summary>Where a panel's totals start: each earlier panel has one row for every gene from its own first on.</summary>
    private int FirstRow(int panel) => panel * Genes - panel * (panel - 1) / 2 * Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose((ScaledCells Piece, int Cell)[] tile)
    {
        // Counted two places on, so that filling moves each start into its place.
        var (starts, ranks) = (_starts, _ranks);
        Array.Clear(starts);
        foreach (var (piece, cell) in tile)
            foreach (var gene in piece.Indices.AsSpan(piece.Starts[cell]..piece.Starts[cell + 1])) starts[ranks[gene] + 2]++;
        for (var rank = 1; rank < starts.Length; rank++) starts[rank] += starts[rank - 1];
        if (starts[^1] > _values.Length) (_cells, _values) = (new ushort[2 * starts[^1]], new float[2 * starts[^1]]);

        var (cells, values) = (_cells, _values);
        for (var slot = 0; slot < tile.Length; slot++)
        {
            var (piece, cell) = tile[slot];
            for (int entry = piece.Starts[cell], end = piece.Starts[cell + 1]; entry < end; entry++)
            {
                var at = starts[ranks[piece.Indices[entry]] + 1]++;
                (cells[at], values[at]) = ((ushort)slot, piece.Values[entry]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(Span<float> panel, Span<float> totals)
    {
        for (var first = 0; first < Genes; first += Width)
        {
            panel.Clear();
            for (var rank = first; rank < Math.Min(Genes, first + Width); rank++)
                for (var entry = _starts[rank]; entry < _starts[rank + 1]; entry++)
                    panel[_cells[entry] * Width + rank - first] = _values[entry];
            var rows = totals[(FirstRow(first / Width) * Width)..];
            PanelProduct.Add(Lanes.Widest, _starts.AsSpan(first..(Genes + 1)), _cells, _values, panel, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] InGeneOrder(ReadOnlySpan<float> totals)
    {
        // The product of ranks low <= high is at columns[low] + high × Width.
        var columns = new int[Genes];
        for (var rank = 0; rank < Genes; rank++)
            columns[rank] = (FirstRow(rank / Width) - rank / Width * Width) * Width + rank % Width;
        var triangle = new float[Genes * (Genes + 1L) / 2];
        for (int gene = 0, at = 0; gene < Genes; gene++)
        {
            var rank = _ranks[gene];
            foreach (var other in _ranks.AsSpan(0, gene + 1))
            {
                // The lower rank, without a branch that would be mispredicted every other time.
                var low = other + ((rank - other) & ((rank - other) >> 31));
                triangle[at++] = totals[columns[low] + (rank + other - low) * Width];
            }
        }
        return triangle;
    }
}
