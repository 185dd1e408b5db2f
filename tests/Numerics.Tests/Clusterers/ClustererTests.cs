using CsCheck;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Mixtures;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Clusterers;

/// <summary>Planted structure, and each algorithm's own invariants.</summary>
public class ClustererTests
{
    public static TheoryData<string> Names => [.. ClustererCatalogue.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Clusterer_RecoversPlantedGroups_AndLeavesItsInputAlone(string name)
    {
        // km, cmeans and nmf have one random start, which may end in a local optimum; most must not.
        var cells = Planted.Cells(120, 12, 3);
        var recoveries = Enumerable.Range(0, 5).Select(replicate =>
        {
            var subsample = new Subsample(cells, replicate: replicate);
            var labels = ClustererCatalogue.Find([name], new())[0].Cluster(subsample, [2, 3]);
            Assert.Equal(CoordinateDistances.Euclidean(Planted.Cells(120, 12, 3)).Values, subsample.Distances.Values);
            return Planted.Recovery(labels[1]!, 3);
        });
        Assert.Equal(1, recoveries.Order().ElementAt(2));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Clusterer_AnswersOrDeclinesOnDegenerateData(string name)
    {
        Observations[] inputs =
        [
            Observations.Zeros(12, 3),
            Planted.Cells(2, 3, 2).Subset([0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1]),
            Planted.Cells(5, 1, 2),
            Planted.Cells(6, 40, 2),
            new(3, [.. Planted.Cells(30, 3, 2).Values.Select((value, i) => i % 3 == 0 || i < 3 ? 0 : value * 1e30)]),
        ];
        foreach (var cells in inputs)
        {
            var answers = ClustererCatalogue.Find([name], new())[0].Cluster(new(cells), [2, 4]);
            Assert.Equal(2, answers.Count);
            Assert.All(answers.OfType<int[]>(), labels => Assert.Equal(cells.Count, labels.Length));
        }
    }

    [Fact]
    public void KMeans_EndsWhereNoSingleMovePays() =>
        Gen.Select(Gen.Int[20, 300], Gen.Int[1, 13], Gen.Int[2, 9]).Sample((count, features, k) =>
        {
            var cells = Planted.Cells(count, features, 3, separation: 1);
            var fit = KMeans.Fit(cells, k, new(Iterations: 1000), new(count, "test"))!;
            double[] sizes = [.. Enumerable.Range(0, k).Select(cluster => fit.Labels.Count(label => label == cluster))];
            foreach (var (cell, own) in fit.Labels.Index().Where(entry => sizes[entry.Item] > 1))
            {
                var saved = Rows.SquaredDistance(cells[cell], fit.Centres[own]) * sizes[own] / (sizes[own] - 1);
                Assert.DoesNotContain(Enumerable.Range(0, k), other =>
                    other != own
                    && Rows.SquaredDistance(cells[cell], fit.Centres[other]) * sizes[other] / (sizes[other] + 1) < saved - 1e-9);
            }
        });

    [Fact]
    public void KMeans_DeclinesWithTooFewDifferentCells() =>
        Assert.Null(KMeans.Fit(new(1, [1, 2, 1, 2]), 3, new(), new(0, "test")));

    [Fact]
    public void Pam_WithWeights_EndsWhereNoSwapPays() =>
        Gen.Select(Gen.Int[1, 9].Array[6, 25], Gen.Int[1, 6]).Sample((counts, k) =>
        {
            var distances = CoordinateDistances.Euclidean(Planted.Cells(counts.Length, 2, 2));
            var fit = Pam.Fit(distances, k, [.. counts.Select(count => (double)count)]);
            double Cost(IEnumerable<int> medoids) =>
                counts.Select((count, item) => count * medoids.Min(medoid => distances[item, medoid])).Sum();
            Assert.Equal(Cost(fit.Medoids), fit.Cost, 1e-9);
            foreach (var leaving in fit.Medoids)
                Assert.DoesNotContain(
                    Enumerable.Range(0, counts.Length),
                    item => Cost(fit.Medoids.Except([leaving]).Append(item)) < fit.Cost - 1e-7);
        });

    [Fact]
    public void Spectral_SeparatesRings()
    {
        var random = new SeededRandom(0, "rings");
        var rings = new Observations(2, [.. Enumerable.Range(0, 300).SelectMany(cell =>
        {
            var radius = 1 + 3 * (cell % 2) + 0.05 * random.NextNormal();
            return new[] { radius * Math.Cos(cell * Math.Tau / 300), radius * Math.Sin(cell * Math.Tau / 300) };
        })]);
        Assert.Equal(1, Planted.Recovery(Spectral.Cluster(rings, [2], random)[0]!, 2));
    }

    [Fact]
    public void LeadingEigenvectors_FindEveryCopyOfARepeatedEigenvalue()
    {
        // Four equal, unconnected paths, whose leading eigenvalue therefore comes four times; the dense solver gives the truth.
        const int Size = 160;
        static float Entry(int a, int b) => Math.Abs(a - b) == 4 ? 0.2f + Math.Max(a, b) / 4 % 7 * 0.04f : 0;
        var matrix =
            new Observations(Size, [.. Enumerable.Range(0, Size * Size).Select(at => (double)Entry(at / Size, at % Size))]);
        float[] triangle = [.. Enumerable.Range(0, Size).SelectMany(a => Enumerable.Range(0, a + 1).Select(b => Entry(a, b)))];
        var vectors = new Observations(Size, Arrays.Concat(LeadingEigenvectors.Of(triangle, Size, 5)));
        var projected = DenseProduct.OfRows(DenseProduct.Of(vectors, matrix), vectors);
        Reference.AssertClose([.. SymmetricEigen.Of(matrix).Values.Reverse().Take(5)],
            [.. Enumerable.Range(0, 5).Select(i => projected[i][i])], 1e-4);
        Reference.AssertClose(
            [.. Enumerable.Range(0, 25).Select(at => at % 6 == 0 ? 1.0 : 0)], DenseProduct.OfRows(vectors, vectors).Values, 1e-3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Nmf_LowersItsObjective(bool brunet)
    {
        var v = Nmf.NonNegative(Planted.Cells(40, 6, 3));
        AssertRises(iterations =>
        {
            var fit = Nmf.Fit(v, 3, brunet ? NmfMethod.Brunet : NmfMethod.Lee, new(0, "test"), iterations)!;
            return -v.Values.Zip(DenseProduct.Of(fit.Basis, fit.Coefficients).Values)
                .Sum(pair => pair is var (x, y) && !brunet ? (x - y) * (x - y) : (x > 0 ? x * Math.Log(x / y) : 0) - x + y);
        });
    }

    [Fact]
    public void LatentBlocks_RaiseTheirBound()
    {
        var model = new LatentBlocks(Planted.Cells(60, 15, 3, separation: 0.5));
        AssertRises(iterations => model.Improve(model.Start(3, new(0, "test")), iterations, 0)!.Bound);
    }

    [Fact]
    public void LatentBlocks_RecoverBothSides()
    {
        var noise = Planted.Cells(60, 30, 1, separation: 0);
        var cells = noise with { Values = [.. noise.Values.Select((value, at) => value + (at / 30 % 3 == at % 3 ? 2 : 0))] };
        var fit = new LatentBlocks(cells).Fit(3, new(0, "test"))!;
        Assert.Equal((1, 1), (Planted.Recovery(fit.CellLabels, 3), Planted.Recovery(fit.FeatureLabels, 3)));
    }

    [Fact]
    public void GaussianMixture_RaisesTheLikelihoodUnderEveryModel()
    {
        var mixture = new GaussianMixture(Planted.Cells(200, 4, 2, separation: 1));
        int[] start = [.. Enumerable.Range(0, 200).Select(cell => cell % 3)];
        Assert.All(CovarianceModel.For(200, 4), model =>
            AssertRises(iterations => mixture.Fit(start, 3, model, 0, iterations)!.LogLikelihood));
    }

    [Fact]
    public void SelfOrganisingMap_OrdersAChainAlongALine()
    {
        var line = new Observations(1, [.. Enumerable.Range(0, 100).Select(cell => (double)cell)]);
        var codes = SelfOrganisingMap.Train(line, (10, 1), new(), new(0, "test")).Values;
        Reference.AssertClose(
            [.. Enumerable.Range(0, 10).Select(unit => 10 * unit + 4.5)], codes[0] < codes[^1] ? codes : [.. codes.Reverse()], 4);
    }

    [Fact]
    public void SelfOrganisingMap_KeepsTheSidesThatAreGiven()
    {
        // By hand: 100 cells get 50 units.
        var cells = Planted.Cells(100, 3, 2);
        Assert.Equal((4, 6), SelfOrganisingMap.Grid(cells, new(Columns: 4, Rows: 6), 2));
        Assert.Equal((10, 5), SelfOrganisingMap.Grid(cells, new(Rows: 5), 2));
    }

    private static void AssertRises(Func<int, double> after)
    {
        double[] values = [.. Enumerable.Range(1, 15).Select(after)];
        Assert.All(
            values.Zip(values.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-9 * Math.Abs(pair.First), $"{pair}"));
        Assert.True(values[^1] > values[0]);
    }
}
