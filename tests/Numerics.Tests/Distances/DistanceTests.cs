using CsCheck;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Distances;

public class DistanceTests
{
    [Theory]
    [InlineData("euclidean", "euclidean")]
    [InlineData("maximum", "maximum")]
    [InlineData("manhattan", "manhattan")]
    [InlineData("canberra", "canberra")]
    [InlineData("binary", "binary")]
    [InlineData("minkowski", "minkowski_p3")]
    public void CoordinateDistances_MatchR_AlsoWithMissingValues(string name, string key)
    {
        var file = Reference.Load("distances");
        foreach (var set in new[] { file, file.At("withMissing") })
        {
            var matrix = DistanceCatalogue.Find(name, new(Power: 3)).Between(set.At("points").Table());
            Reference.AssertClose(set.At("distances." + key).Doubles(), matrix.Values, 1e-10);
        }
    }

    [Theory]
    [InlineData("pearson", false, "one_minus_pearson")]
    [InlineData("pearson", true, "one_minus_abs_pearson")]
    [InlineData("spearman", false, "one_minus_spearman")]
    [InlineData("spearman", true, "one_minus_abs_spearman")]
    public void CorrelationDistances_MatchR(string name, bool absolute, string key)
    {
        var file = Reference.Load("distances");
        var matrix = DistanceCatalogue.Find(name, new(absolute)).Between(file.At("points").Table());
        Reference.AssertClose(file.At("distances." + key).Doubles(), matrix.Values, 1e-10);
    }

    [Fact]
    public void Correlation_RefusesAConstantCell() => Assert.Contains("Cell 2 ", Assert.Throws<UnsuitableDataException>(
        () => CorrelationDistances.Spearman(new(2, [1, 2, 3, 3]), absolute: true)).Message);

    [Fact]
    public void Find_ListsTheChoices() =>
        Assert.Contains(
            "canberra", Assert.Throws<UnsuitableDataException>(() => DistanceCatalogue.Find("cosine", new())).Message);

    [Fact]
    public void Panels_GiveTheBitsOfAPlainLoop_InRowsAndSubsetsToo() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[0, 2].Select(i => new[] { 1, 5, 1500 }[i])).Sample((count, features) =>
        {
            var cells = Planted.Cells(count, features, 2);
            double Plain(int a, int b) =>
                cells[a].ToArray().Zip(cells[b].ToArray(), (x, y) => (x - y) * (x - y)).Aggregate((x, y) => x + y);
            var matrix = CoordinateDistances.SquaredEuclidean(cells);
            Assert.Equal(DistanceMatrix.From(count, Plain).Values, matrix.Values);
            matrix.ForEachRow((item, row) =>
                Assert.Equal(Enumerable.Range(0, count).Select(other => matrix[item, other]), row[..count].ToArray()));
            Assert.Equal([Plain(count - 1, 0)], matrix.Subset([count - 1, 0]).Values);
        }, iter: 20);

    [Fact]
    public void DenseProduct_GivesTheBitsOfAPlainLoop() => Gen.Int[1, 21].Array[3].Sample(sizes =>
    {
        Observations left = Planted.Cells(sizes[0], sizes[1], 1), right = Planted.Cells(sizes[1], sizes[2], 1, seed: 1);
        var plain = from row in Enumerable.Range(0, sizes[0])
                    from column in Enumerable.Range(0, sizes[2])
                    select Enumerable.Range(0, sizes[1]).Aggregate(0.0, (sum, i) => sum + left[row][i] * right[i][column]);
        Assert.Equal(plain, DenseProduct.Of(left, right).Values);
    });

    [Fact]
    public void Silhouette_MatchesR()
    {
        var file = Reference.Load("silhouette");
        var distances = CoordinateDistances.Euclidean(file.At("points").Table());
        foreach (var expected in file.Each("cases"))
        {
            var labels = expected.At("labels").FromZero();
            var result = Silhouette.Of(distances, new(labels.Max() + 1, labels));
            Reference.AssertClose(
                [.. expected.At("width").Doubles(), expected.At("mean").Number()], [.. result.Widths, result.Mean], 1e-9);
            Assert.Equal(expected.At("neighbour").FromZero(), result.Neighbours);
        }
    }

    [Fact]
    public void Silhouette_CountsMembersLikeCopies()
    {
        var distances = CoordinateDistances.Euclidean(Planted.Cells(4, 3, 2));
        var copied = Silhouette.Of(distances.Subset([0, 1, 2, 3, 3, 0, 0]), new Partition(3, [0, 1, 0, 2, 2, 0, 0]));
        var weighted = Silhouette.Of(distances, new Partition(3, [0, 1, 0, 2]), [3, 1, 1, 2]);
        Reference.AssertClose([.. copied.Widths[..4], copied.Mean], [.. weighted.Widths, weighted.Mean], 1e-12);
    }
}
