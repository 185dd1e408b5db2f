using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Pca;

/// <summary>PCA of standardised genes. Centring happens inside the products, so the cells never become dense.</summary>
public static class PrincipalComponents
{
    // Products are summed in floats, whose error stays below this share of the uncentred sum of squares.
    private const double FloatRounding = 1e-6;
    private const int Width = PanelProduct.Width, CellsPerBlock = 128;

    /// <summary>Fits from a Gram matrix, at a cost that does not depend on the number of cells.</summary>
    public static PcaModel Fit(Gram gram, PcaOptions options) =>
        Fit(gram.Totals, (vector, product) => DoubleVectors.MultiplySymmetric(gram.Triangle, vector, product), options);

    /// <summary>Fits from the cells themselves, which beats building a Gram matrix for up to about 2,000 of them.</summary>
    public static PcaModel Fit(IReadOnlyList<ScaledCells> pieces, PcaOptions options) =>
        Fit(GeneTotals.Of(pieces), (vector, product) => AddCrossProduct(pieces, vector, product), options);

    /// <summary>The scores of cells that were standardised like those of the fit. No cell's scores depend on another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Points Project(IReadOnlyList<ScaledCells> pieces, PcaModel model)
    {
        var (genes, components) = (model.Centre.Length, model.Components);
        if (pieces.Any(piece => piece.Genes != genes || !piece.IsWellFormed()))
            throw new ArgumentException($"Every piece must be well formed, with the model's {genes} genes.", nameof(pieces));

        var scores = new float[checked(pieces.Sum(piece => piece.Cells) * components)];
        Span<float> panel = PanelProduct.NewPanel(genes), block = PanelProduct.NewPanel(CellsPerBlock), origin = new float[Width];
        for (var first = 0; first < components; first += Width)
        {
            var width = Math.Min(Width, components - first);
            for (var column = 0; column < width; column++)
            {
                var loadings = model.Loadings(first + column);
                for (var gene = 0; gene < genes; gene++) panel[gene * Width + column] = (float)loadings[gene];
                origin[column] = (float)-DoubleVectors.Dot(loadings, model.Centre);
            }
            var at = first;
            foreach (var piece in pieces)
            {
                for (var start = 0; start < piece.Cells; start += CellsPerBlock)
                {
                    var cells = Math.Min(CellsPerBlock, piece.Cells - start);
                    for (var cell = 0; cell < cells; cell++) origin.CopyTo(block[(cell * Width)..]);
                    var starts = piece.Starts.AsSpan(start, cells + 1);
                    PanelProduct.Add(Lanes.Widest, starts, piece.Indices, piece.Values, panel, block);
                    for (var cell = 0; cell < cells; cell++, at += components)
                        block.Slice(cell * Width, width).CopyTo(scores.AsSpan(at));
                }
            }
        }
        return new(components, scores);
    }

    private static PcaModel Fit(GeneTotals totals, Action<double[], double[]> multiplyUncentred, PcaOptions options)
    {
        Validate(options, totals.Cells);
        var (cells, sums) = (totals.Cells, totals.Sums);
        var centre = options.Recentre ? Array.ConvertAll(sums, sum => sum / cells) : totals.Offsets;
        double[] variances =
            [.. sums.Zip(totals.Squares, (sum, squares) => Math.Max(0, squares - sum * sum / cells) / (cells - 1))];

        // (X - 1c')'(X - 1c') v = X'X v - s (c'v) - c (s'v - n c'v), with s the column sums.
        void Multiply(double[] vector, double[] product)
        {
            multiplyUncentred(vector, product);
            var alongCentre = DoubleVectors.Dot(centre, vector);
            DoubleVectors.AddScaled(product, -alongCentre, sums);
            DoubleVectors.AddScaled(product, cells * alongCentre - DoubleVectors.Dot(sums, vector), centre);
        }

        var noise = NoiseEdge.Variance(Array.ConvertAll(variances, variance => Math.Min(variance, options.NoiseCeiling)), cells);
        var margin = options.NoiseMargin > 0 ? options.NoiseMargin : 1;
        var rounding = FloatRounding * totals.Squares.Sum();
        var threshold = Math.Max(margin * margin * noise * (cells - 1), rounding);
        var most = (int)Math.Min(Math.Min(options.MaxComponents, sums.Length), cells - 1);
        var fewest = options.NoiseMargin > 0 ? Math.Min(options.MinComponents, most) : most;

        var (values, vectors) = Lanczos.Solve(sums.Length, Multiply, new(fewest, most, threshold, options.Tolerance, rounding));
        foreach (var vector in vectors)
            if (vector.MaxBy(Math.Abs) < 0) TensorPrimitives.Negate<double>(vector, vector);
        return new(
            Arrays.Concat(vectors), centre, Array.ConvertAll(values, value => Math.Max(0, value) / (cells - 1)), variances.Sum(),
            noise, values.Count(value => value > threshold));
    }

    private static void Validate(PcaOptions options, long cells)
    {
        if (cells < 2) throw new ArgumentException($"PCA needs at least 2 cells, not {cells}.");
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MinComponents, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxComponents, options.MinComponents);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.NoiseCeiling);
        if (options.Tolerance is not (> 0 and < 1) || options.NoiseMargin is not (>= 0 and < double.PositiveInfinity))
            throw new ArgumentException(
                "The tolerance must lie between 0 and 1, and the noise margin be 0 or more.", nameof(options));
    }

    /// <summary>Adds X'X v in one pass: each cell, times its score along v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCrossProduct(IReadOnlyList<ScaledCells> pieces, double[] vector, double[] product)
    {
        foreach (var piece in pieces)
        {
            for (var cell = 0; cell < piece.Cells; cell++)
            {
                var entries = piece.Starts[cell]..piece.Starts[cell + 1];
                SparseRow.AddOuterProduct(piece.Indices.AsSpan(entries), piece.Values.AsSpan(entries), vector, product);
            }
        }
    }
}
