using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Pca;

/// <summary>
/// PCA of standardised genes. Centring, regression and the removal of block means happen inside the products, so the cells never
/// become dense. The cells' <see cref="Design"/> makes it scran's simple, residual or multi-batch PCA.
/// </summary>
public static class PrincipalComponents
{
    // Products are summed in floats, whose error stays below this share of the uncentred sum of squares.
    private const double FloatRounding = 1e-6;

    // Where variance bends with the mean, a trend can give half of it, and with many cells such genes clear the edge by
    // themselves. So a component below this many noise ceilings must also come from correlation between its genes.
    private const double TrendError = 2;
    private const int Width = PanelProduct.Width, CellsPerBlock = 128;

    /// <summary>Fits from a Gram matrix, at a cost that does not depend on the number of cells.</summary>
    public static PcaModel Fit(Gram gram, PcaOptions options) =>
        Fit(gram.Totals, gram.Offsets,
            (vector, product) => DoubleVectors.MultiplySymmetric(gram.Triangle, vector, product), options);

    /// <summary>Fits from the cells themselves, which beats building a Gram matrix for up to about 2,000 of them.</summary>
    public static PcaModel Fit(IReadOnlyList<ScaledCells> pieces, PcaOptions options)
    {
        ScaledCells[] weighted = [.. pieces.Select(piece => piece.Weighted())];
        return Fit(
            ScaledCells.Totals(pieces), pieces[0].Offsets,
            (vector, product) => AddCrossProduct(weighted, vector, product), options);
    }

    /// <summary>The same from pieces that are read anew for every product, so that they need not all be held.</summary>
    internal static PcaModel FitStreamed(IEnumerable<ScaledCells> pieces, PcaOptions options) => Fit(
        ScaledCells.Totals(pieces), pieces.First().Offsets,
        (vector, product) => AddCrossProduct(pieces.Select(piece => piece.Weighted()), vector, product), options);

    /// <summary>The scores of cells that were standardised like those of the fit. No cell's scores depend on another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Points Project(IReadOnlyList<ScaledCells> pieces, PcaModel model)
    {
        var (genes, components) = (model.Genes, model.Components);
        if (pieces.Any(piece => piece.Genes != genes || piece.Offsets.Length != model.Centre.Length || !piece.IsWellFormed()))
            throw new ArgumentException(
                $"Every piece must be well formed, with the model's {genes} genes and terms.", nameof(pieces));

        var scores = new float[checked(pieces.Sum(piece => piece.Cells) * components)];
        Span<float> panel = PanelProduct.NewPanel(genes), block = PanelProduct.NewPanel(CellsPerBlock);
        double[] effects = new double[model.Centre.Length / genes * Width], origin = new double[Width];
        for (var first = 0; first < components; first += Width)
        {
            var width = Math.Min(Width, components - first);
            for (var column = 0; column < width; column++)
            {
                var loadings = model.Loadings(first + column);
                for (var gene = 0; gene < genes; gene++) panel[gene * Width + column] = (float)loadings[gene];
                for (var term = 0; term * genes < model.Centre.Length; term++)
                    effects[term * Width + column] = -DoubleVectors.Dot(loadings, model.Centre.AsSpan(term * genes, genes));
            }
            var at = first;
            foreach (var piece in pieces)
            {
                for (var start = 0; start < piece.Cells; start += CellsPerBlock)
                {
                    var cells = Math.Min(CellsPerBlock, piece.Cells - start);
                    for (var cell = 0; cell < cells; cell++)
                    {
                        piece.Design.Predict(start + cell, effects, origin);
                        TensorPrimitives.ConvertTruncating<double, float>(origin, block[(cell * Width)..]);
                    }
                    var starts = piece.Starts.AsSpan(start, cells + 1);
                    PanelProduct.Add(Lanes.Widest, starts, piece.Indices, piece.Values, panel, block);
                    for (var cell = 0; cell < cells; cell++, at += components)
                        block.Slice(cell * Width, width).CopyTo(scores.AsSpan(at));
                }
            }
        }
        return new(components, scores);
    }

    private static PcaModel Fit(
        DesignTotals totals, double[] offsets, Action<double[], double[]> multiplyUncentred, PcaOptions options)
    {
        var (cells, genes, terms, effects) = ((long)totals.Cells[0], totals.Genes, totals.Terms, totals.Effects());
        Validate(options, cells);
        var (centre, variances) = (options.Recentre ? effects : offsets, totals.ResidualVariances(effects));
        double[] alongCentre = new double[terms];
        ReadOnlySpan<double> Row(double[] table, int term) => table.AsSpan(term * genes, genes);

        // With a design D, effects B and sums S = D'X: (X - DB)'(X - DB) v = X'X v - S'(Bv) - B'(Sv - D'D Bv).
        void Multiply(double[] vector, double[] product)
        {
            multiplyUncentred(vector, product);
            for (var term = 0; term < terms; term++) alongCentre[term] = DoubleVectors.Dot(Row(centre, term), vector);
            for (var term = 0; term < terms; term++)
            {
                var predicted = DoubleVectors.Dot(totals.Cross.AsSpan(term * terms, terms), alongCentre);
                DoubleVectors.AddScaled(product, -alongCentre[term], Row(totals.Sums, term));
                DoubleVectors.AddScaled(
                    product, predicted - DoubleVectors.Dot(Row(totals.Sums, term), vector), Row(centre, term));
            }
        }

        // Unequal weights leave as much noise as fewer cells would (Kish 1965).
        var effective = Math.Max(2, (long)Math.Round(totals.Cells[1] * totals.Cells[1] / totals.Cells[2]));
        var noise =
            NoiseEdge.Variance(Array.ConvertAll(variances, variance => Math.Min(variance, options.NoiseCeiling)), effective);
        var margin = options.NoiseMargin > 0 ? options.NoiseMargin : 1;
        var rounding = FloatRounding * totals.Squares.Sum();
        var threshold = Math.Max(margin * margin * noise * (cells - 1), rounding);
        var most = (int)Math.Min(Math.Min(options.MaxComponents, genes), cells - 1);
        var fewest = options.NoiseMargin > 0 ? Math.Min(options.MinComponents, most) : most;

        var (values, vectors) = Lanczos.Solve(genes, Multiply, new(fewest, most, threshold, options.Tolerance, rounding));
        bool IsSignal(int at) => values[at] > threshold
            && (values[at] > TrendError * options.NoiseCeiling * (cells - 1)
                || values[at] > threshold * NoiseEdge.Excess(vectors[at], variances, options.NoiseCeiling));
        var signals = Array.FindLastIndex(Arrays.Sequence(values.Length), IsSignal) + 1;
        var kept = Math.Min(Math.Max(fewest, signals), values.Length);
        foreach (var vector in vectors)
            if (vector.MaxBy(Math.Abs) < 0) TensorPrimitives.Negate<double>(vector, vector);
        return new(
            genes, Arrays.Concat(vectors[..kept]), centre,
            Array.ConvertAll(values[..kept], value => Math.Max(0, value) / (cells - 1)), variances.Sum(), noise, signals);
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
    private static void AddCrossProduct(IEnumerable<ScaledCells> pieces, double[] vector, double[] product)
    {
        foreach (var piece in pieces)
        {
            for (var cell = 0; cell < piece.Cells; cell++)
            {
                var entries = piece.Of(cell);
                SparseRow.AddOuterProduct(piece.Indices.AsSpan(entries), piece.Values.AsSpan(entries), vector, product);
            }
        }
    }
}
