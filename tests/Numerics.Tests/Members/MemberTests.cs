using ScClust.Numerics.Distances;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Members;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Members;

public class MemberTests
{
    private static Matrix Columns(int genes, double[] values) =>
        PackedColumns.Of(new DenseMatrix(genes, values.Length / genes, Axis.Columns, values)).AsMatrix();

    [Fact]
    public void SparseCorrelations_EqualTheDenseOnes()
    {
        var values = LogExpression.Of(Reference.Load("cidr").At("counts").Sparse(), counts: true).Values;
        var dense = Observations.OfColumns(values, Arrays.Sequence(values.Columns));
        Reference.AssertClose(
            CorrelationDistances.Pearson(dense, false).Values, Sc3.Distances(values, Sc3Distance.Pearson).Values, 1e-10);
        Reference.AssertClose(
            CorrelationDistances.Spearman(dense, false).Values, Sc3.Distances(values, Sc3Distance.Spearman).Values, 1e-10);
    }

    [Fact]
    public void LeadingCoordinates_GiveEuclideanPointsBack()
    {
        var random = new SeededRandom(0, "points");
        var points = new Observations(3, [.. Enumerable.Range(0, 3 * 520).Select(at => (1 + at % 3) * random.NextNormal())]);
        var distances = CoordinateDistances.Euclidean(points);
        var axes = Cidr.Coordinates(distances).Axes.Subset([0, 1, 2]);
        Reference.AssertClose(distances.Values, CoordinateDistances.Euclidean(axes.Transposed()).Values, 1e-5);
    }

    [Fact]
    public void ValuesThatAreNoCounts_AreOnlyLogged() =>
        Reference.AssertClose([1, 0, 2, 3], LogExpression.Of(Columns(2, [1, 3, 0, 7]), counts: false).Values.Flat(), 1e-12);

    [Theory]
    [InlineData(4, 0.125, -1)] // By hand: the margins pass through 0 and 4, so w = 1/2.
    [InlineData(1, 1, -0.5)] // A margin through 0 and 1 would need weights of 2, above the cost.
    public void Svm_FindsTheWidestMarginWithinItsCost(double place, double weight, double intercept)
    {
        double[] points = [0, place, -1, place + 2];
        var (weights, found) = LinearSvm.Solve([-1, 1, -1, 1], one => Array.ConvertAll(points, other => points[one] * other));
        Reference.AssertClose([-weight, weight, 0, 0, intercept], [.. weights, found], 1e-3);
    }

    [Fact]
    public void Svm_ScalesGenesThoughOneIsConstant_AndLetsPairsVote()
    {
        // The first gene is constant, the second is large noise, and the small third and fourth tell the classes apart.
        var random = new SeededRandom(0, "svm");
        Matrix Cells(int count) => Columns(4, [.. Enumerable.Range(0, count)
            .SelectMany(cell => new[] { 5, 1000 * random.NextDouble(), cell % 3 == 1 ? 0.001 : 0, cell % 3 == 2 ? 0.001 : 0 })]);
        int[] Classes(int count) => [.. Enumerable.Range(0, count).Select(cell => cell % 3)];
        Assert.Equal(Classes(60), LinearSvm.Classify(Cells(30), Classes(30), Cells(60)));
    }

    [Fact]
    public void Cidr_TakesItsLastBend_WhereThePackageFails() => Assert.Equal(4, Cidr.Clusters([1, 2, 9, 1]));

    [Fact]
    public void Cidr_RefusesCellsWithoutDropouts() => Assert.Contains("dropouts", Assert.Throws<UnsuitableDataException>(() =>
        Dropouts.Fit(LogExpression.Of(Columns(3, [50, 60, 70, 80, 90, 99]), counts: true), [1, 1])).Message);
}
