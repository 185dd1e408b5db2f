using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Pca;

/// <summary>
/// Some cells' standardised values, kept sparse: each is its stored value, or 0, less what the offsets predict.
/// </summary>
/// <param name="Genes">The number of genes.</param>
/// <param name="Design">The cells' terms and weights.</param>
/// <param name="Offsets">The effects that are still to be taken off.</param>
/// <param name="Starts">Where each cell's entries start, then their number.</param>
/// <param name="Indices">The gene of each entry.</param>
/// <param name="Values">The value of each entry.</param>
public sealed record ScaledCells(int Genes, Design Design, double[] Offsets, int[] Starts, ushort[] Indices, float[] Values)
{
    // A gene this many deviations from zero is stored centred, since centring it later would cancel most of a float's
    // digits. That costs no space: at most one of its values in a hundred can be zero.
    private const double FarFromZero = 10;

    /// <summary>The number of cells.</summary>
    public int Cells => Starts.Length - 1;

    /// <summary>Standardises one piece of a data set by each gene's mean and deviation over all pieces.</summary>
    public static ScaledCells From(Matrix values, double[] means, double[] deviations, ScalingOptions options) =>
        From(values, GeneScaling.Of(means, deviations, options), Design.Mean(values.Columns));

    /// <summary>Standardises one piece of a data set.</summary>
    /// <param name="values">The chosen genes of this piece's cells, usually as log values.</param>
    /// <param name="scaling">The same for all pieces.</param>
    /// <param name="design">Of this piece's cells.</param>
    public static ScaledCells From(Matrix values, GeneScaling scaling, Design design)
    {
        var genes = values.Rows;
        if (genes is 0 or > ushort.MaxValue)
            throw new ArgumentException(
                $"PCA takes 1 to 65,535 genes, not {genes}; choose variable genes first.", nameof(values));
        scaling.Check(values, design);

        double[] offsets = [.. scaling.Effects.Select((effect, at) => effect * scaling.Factors[at % genes])],
            shifts = new double[genes];
        for (var gene = 0; gene < genes; gene++)
        {
            if (Math.Abs(offsets[gene]) <= FarFromZero) continue;
            shifts[gene] = offsets[gene];
            for (var block = 0; block < design.Blocks; block++) offsets[block * genes + gene] -= shifts[gene];
        }
        return Read(values, scaling, shifts, new(genes, design, offsets, new int[values.Columns + 1], [], []));
    }

    /// <summary>Whether the kernels, which check no bounds, may read this. Only a piece built by hand can fail.</summary>
    internal bool IsWellFormed() =>
        Starts is [0, ..] && Starts[^1] == Indices.Length && Values.Length == Indices.Length && Design.Cells == Cells
        && Starts.Zip(Starts.Skip(1)).All(cell => cell.First <= cell.Second)
        && (Indices.Length == 0 || TensorPrimitives.Max<ushort>(Indices) < Genes);

    /// <summary>Checks that there are pieces and that they were standardised alike, and returns their offsets.</summary>
    internal static double[] SharedOffsets(IEnumerable<double[]> offsets)
    {
        var first = offsets.FirstOrDefault() ?? throw new ArgumentException("PCA needs at least one piece of cells.");
        return offsets.All(other => other.AsSpan().SequenceEqual(first))
            ? first
            : throw new ArgumentException("All pieces must be standardised with the same genes, means and deviations.");
    }

    /// <summary>The totals of the stored values.</summary>
    internal static DesignTotals Totals(IEnumerable<ScaledCells> pieces)
    {
        SharedOffsets(pieces.Select(piece => piece.Offsets));
        var first = pieces.First();
        var totals = DesignTotals.Empty(first.Design.Terms, first.Genes);
        foreach (var piece in pieces)
            for (var cell = 0; cell < piece.Cells; cell++)
                totals.Add<ushort, float>(
                    piece.Design, cell, piece.Indices.AsSpan(piece.Of(cell)), piece.Values.AsSpan(piece.Of(cell)));
        return totals;
    }

    internal Range Of(int cell) => Starts[cell]..Starts[cell + 1];

    /// <summary>With each cell's values times the root of its weight, so that plain cross-products are weighted ones.</summary>
    internal ScaledCells Weighted()
    {
        if (Design.Weights is []) return this;
        var values = Values[..];
        for (var cell = 0; cell < Cells; cell++)
            TensorPrimitives.Multiply(values.AsSpan(Of(cell)), (float)Math.Sqrt(Design.Weights[cell]), values.AsSpan(Of(cell)));
        return this with { Values = values };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ScaledCells Read(Matrix matrix, GeneScaling scaling, double[] shifts, ScaledCells piece)
    {
        var (genes, design, factors, cap) = (piece.Genes, piece.Design, scaling.Factors, scaling.Cap);
        double[] held = new double[genes], predicted = new double[genes];
        var always = new List<int>();
        var (indices, values, count) = (Array.Empty<ushort>(), Array.Empty<float>(), 0);
        var reader = matrix.Read(Axis.Columns);
        for (var cell = 0; cell < piece.Cells; cell++)
        {
            if (count + genes > values.Length)
            {
                // Once some cells are read, they predict the whole, which spares most of the copying.
                var expected = cell < 32 ? 32L * genes : (long)count * piece.Cells / cell * 9 / 8;
                var capacity = checked((int)Math.Min(expected + genes, (long)genes * piece.Cells));
                Array.Resize(ref indices, capacity);
                Array.Resize(ref values, capacity);
            }
            if (cell == 0 || design.Covariates > 0 || design.BlockOf[cell] != design.BlockOf[cell - 1])
            {
                design.Predict(cell, piece.Offsets, predicted);
                always.Clear();
                for (var gene = 0; gene < genes; gene++)
                    if (StoresZero(gene)) always.Add(gene);
            }
            var entries = reader.Sparse(cell);
            for (var entry = 0; entry < entries.Count; entry++)
            {
                var (gene, value) = (entries.Indices[entry], entries.Values[entry]);
                if (!double.IsFinite(value)) throw NotFinite(gene, cell, value);
                if (StoresZero(gene)) held[gene] = value;
                else if (value * factors[gene] != 0) (indices[count], values[count++]) = ((ushort)gene, Stored(gene, value));
            }
            foreach (var gene in always)
                (indices[count], values[count++], held[gene]) = ((ushort)gene, Stored(gene, held[gene]), 0);
            piece.Starts[cell + 1] = count;
        }
        Array.Resize(ref indices, count);
        Array.Resize(ref values, count);
        return piece with { Indices = indices, Values = values };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool StoresZero(int gene) => shifts[gene] != 0 || cap + predicted[gene] < 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        float Stored(int gene, double value) => (float)Math.Min(value * factors[gene] - shifts[gene], cap + predicted[gene]);
    }

    private static ArgumentException NotFinite(int gene, int cell, double value) =>
        new($"Gene {gene} of cell {cell} is {value}; PCA needs finite values.");
}
