using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Pca;

public sealed class PrincipalComponentsTests
{
    private static readonly ScalingOptions Unscaled = new(Scale: false, Cap: double.PositiveInfinity);
    private static readonly PcaOptions AboveNoise = new(50, MinComponents: 2, NoiseMargin: 1.02, Tolerance: 1e-3);

    [Fact]
    public void Gram_IsTheCrossProductHoweverCellsAreCut()
    {
        var cells = PcaInputs.Sparse(1100, 150, types: 3);
        var dense = Matrix<double>.Build.DenseOfRowArrays(cells);
        var product = dense.TransposeThisAndMultiply(dense);

        var gram = Gram.Of(PcaInputs.Scale(cells, Unscaled));

        double[] expected = [.. Enumerable.Range(0, 150).SelectMany(gene => product.Row(gene).Take(gene + 1))];
        Reference.AssertClose(expected, [.. gram.Triangle.Select(value => (double)value)], 0, relative: 1e-6);
        Assert.Equal(gram.Triangle, Gram.Of(PcaInputs.Scale(cells, Unscaled, 7, 600)).Triangle);
    }

    [Fact]
    public void Fit_MatchesMathNetOnDegenerateData() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[2, 4], Gen.Int[1, 90], Gen.Bool, Gen.Int).Sample(
        (distinct, copies, genes, throughGram, seed) =>
        {
            var random = new SeededRandom(seed, "degenerate");
            var rows = Enumerable.Range(0, distinct)
                .Select(_ => Enumerable.Range(0, genes).Select(_ => (double)random.Next(3)).ToArray()).ToList();
            AssertMatchesMathNet([.. Enumerable.Repeat(rows, copies).SelectMany(copy => copy)], throughGram, components: 8);
        }, iter: 60);

    [Theory, InlineData(false), InlineData(true)]
    public void Fit_FindsEveryCopyOfARepeatedVariance(bool throughGram) => AssertMatchesMathNet(
        [.. Enumerable.Range(0, 10).Select(cell => Enumerable.Range(0, 80).Select(gene => gene == cell ? 1.0 : 0).ToArray())],
            throughGram, 50);

    [Theory, InlineData(false), InlineData(true)]
    public void Fit_KeepsItsDigitsFarFromZero(bool throughGram) => AssertMatchesMathNet(
        [.. PcaInputs.Sparse(120, 90, types: 3).Select(cell => cell.Select((value, gene) => value + gene % 3 * 1e6).ToArray())],
            throughGram, 70);

    [Theory, InlineData(1, 0, false), InlineData(1, 0, true), InlineData(7, 6, false), InlineData(7, 6, true)]
    public void Fit_KeepsTheComponentsAboveNoise(int types, int expected, bool throughGram)
    {
        // By construction: the centres of t types span t - 1 dimensions.
        var model = PcaInputs.Fit(PcaInputs.Scale(PcaInputs.Sparse(700, 400, types), new()), throughGram, AboveNoise);

        Assert.Equal((expected, Math.Max(2, expected)), (model.AboveNoise, model.Components));
    }

    [Fact]
    public void Fit_TakesNoComponentsFromIndependentGenesThatATrendUnderrates()
    {
        // The edge is 1.27. Forty independent genes have a variance of 1.5; a hundred others share a component of 1.85.
        var random = new SeededRandom(0, "underrated genes");
        double[][] cells = [.. Enumerable.Range(0, 12_000).Select(_ => Math.Sqrt(0.0085) * random.NextNormal()).Select(shared =>
            Enumerable.Range(0, 200).Select(gene => (gene < 40 ? Math.Sqrt(1.5) : 1) * random.NextNormal() + gene / 100 * shared)
                .ToArray())];

        var model = PcaInputs.Fit(PcaInputs.Scale(cells, Unscaled), throughGram: true, AboveNoise with { NoiseCeiling = 1 });

        Assert.Equal((1, 2), (model.AboveNoise, model.Components));
        Assert.InRange(model.Variances[0], 1.75, 2);
    }

    [Theory, InlineData(150, true), InlineData(1500, true), InlineData(1500, false)]
    public void NoiseEdge_MatchesShuffling(int cellCount, bool scale)
    {
        var cells = PcaInputs.Sparse(cellCount, 500, types: 4);
        var edge = PrincipalComponents.Fit(PcaInputs.Scale(cells, new(scale)), new(1)).NoiseVariance;
        var random = new SeededRandom(0, "shuffle");

        var shuffled = Enumerable.Range(0, 4).Average(_ =>
        {
            for (var gene = 0; gene < 500; gene++)
            {
                var values = Array.ConvertAll(cells, cell => cell[gene]);
                random.Shuffle<double>(values);
                for (var cell = 0; cell < cellCount; cell++) cells[cell][gene] = values[cell];
            }
            return Math.Sqrt(PrincipalComponents.Fit(PcaInputs.Scale(cells, new(scale)), new(1)).Variances[0]);
        });

        // The pipeline's margin is 2%, so the edge must be at least that good.
        Assert.InRange(shuffled / Math.Sqrt(edge), 0.98, 1.02);
    }

    [Fact]
    public void From_CapsFromAboveOnly()
    {
        // By hand, with a cap of 2. Gene 0: (9 - 1) / 2 = 4 is capped. Gene 1: a zero is at -5, which stays.
        // Gene 2: a zero is at +3, so it is capped too. Gene 3 is constant.
        var piece = ScaledCells.From(new DenseMatrix(4, 1, Axis.Columns, [9, 0, 0, 7]), [1, 5, -3, 7], [2, 1, 1, 0], new(Cap: 2));

        var standardised = Array.ConvertAll(piece.Offsets, offset => 0 - offset);
        foreach (var (gene, value) in piece.Indices.Zip(piece.Values)) standardised[gene] += value;
        Assert.Equal([2, -5, 2, 0], standardised);
    }

    [Fact]
    public void Steps_RefuseBadInput()
    {
        static string Refusal(Func<object> step) => Assert.Throws<ArgumentException>(step).Message;
        static ScaledCells OneCell(double[] values, double mean = 0) => ScaledCells.From(
            new DenseMatrix(values.Length, 1, Axis.Columns, values), [.. values.Select(_ => mean)], [.. values.Select(_ => 1)],
                new());

        Assert.Contains("65,535", Refusal(() => OneCell(new double[65_536])));
        Assert.Contains("Gene 1 of cell 0", Refusal(() => OneCell([1, double.NaN])));
        Assert.Contains("at least 2 cells", Refusal(() => PrincipalComponents.Fit([OneCell([1, 2])], new())));
        Assert.Contains("same genes", Refusal(() => Gram.Of([OneCell([1, 2]), OneCell([1, 2], mean: 1)])));
        var model = PrincipalComponents.Fit([OneCell([1, 2]), OneCell([2, 1])], new());
        Assert.Contains("2 genes", Refusal(() => PrincipalComponents.Project([OneCell([1, 2, 3])], model)));
        Assert.Contains(
            "well formed", Refusal(() => PrincipalComponents.Project([OneCell([1, 2]) with { Indices = [0, 2] }], model)));
    }

    /// <summary>
    /// The variances are those of a dense SVD, the scores have them, and the loadings are orthonormal and signed.
    /// </summary>
    private static void AssertMatchesMathNet(double[][] cells, bool throughGram, int components)
    {
        var dense = Matrix<double>.Build.DenseOfRowArrays(cells);
        var means = dense.ColumnSums() / cells.Length;
        var singular = dense.MapIndexed((_, gene, value) => value - means[gene]).Svd(computeVectors: false).S;
        double[] expected =
            [.. singular.Take(Math.Min(components, cells.Length - 1)).Select(value => value * value / (cells.Length - 1))];
        var pieces = PcaInputs.Scale(cells, Unscaled, 1);

        var model = PcaInputs.Fit(pieces, throughGram, new(components));

        Reference.AssertClose(expected, model.Variances, 1e-5);
        var scores = PrincipalComponents.Project(pieces, model).Values;
        var squares = Matrix<float>.Build.Dense(model.Components, cells.Length, scores).RowNorms(2);
        Reference.AssertClose(expected, [.. squares.Select(norm => norm * norm / (cells.Length - 1))], 1e-5, relative: 1e-5);
        var rotation = Matrix<double>.Build.Dense(means.Count, model.Components, model.Rotation);
        Assert.InRange((rotation.TransposeThisAndMultiply(rotation) - Matrix<double>.Build.DenseIdentity(model.Components))
            .L1Norm(), 0, 1e-10);
        Assert.All(rotation.EnumerateColumns(), loadings => Assert.True(loadings.Maximum() >= -loadings.Minimum()));
    }
}
