using CsCheck;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Tests.Neighbours;

public sealed class NeighbourIndexTests
{
    private static readonly Points Clustered = Blobs.Draw(6000, 12, blobs: 8);
    private static readonly NeighbourOptions Approximate = new(20, ExactLimit: 0);

    [Fact]
    public void Find_MatchesBiocNeighbors()
    {
        var reference = Reference.Load("scran-neighbours").At("outputs");
        var points = new Points(10, [.. reference.At("embedding").Rows().SelectMany(row => row).Select(value => (float)value)]);

        var found = NearestNeighbours.Find(points, new(10));

        Assert.Equal(reference.At("knnIndex").Rows().SelectMany(row => row).Select(index => (int)index), found.Indices);
        // Points and distances are floats, which cannot hold the file's 1e-8: this allows two units in their last place.
        double[] tenth = [.. Enumerable.Range(0, 200).Select(cell => (double)found.DistancesOf(cell)[9])];
        Reference.AssertClose(reference.At("distanceTo10th").Doubles(), tenth, 0, relative: 2.4e-7);
    }

    [Fact]
    public void Find_MatchesBruteForceOnGridsFullOfTies() =>
        Gen.Select(Gen.Int[2, 200], Gen.Int[1, 6], Gen.Int[0, 4])
            .SelectMany((count, dimensions, side) =>
                Gen.Select(Gen.Int[0, side].Array[count * dimensions], Gen.Const(dimensions), Gen.Int[1, count - 1]))
            .Sample((grid, dimensions, neighbours) =>
            {
                var points = new Points(dimensions, [.. grid.Select(value => 1000f + value)]);
                var index = NeighbourIndex.Build(points, new(neighbours));
                AssertSame(BruteForce(points, points, neighbours, skipSelf: true), index.SearchAll());
                AssertSame(BruteForce(points, points, neighbours, skipSelf: false), index.Search(points));
                var ordered = points.Subset(index.Order);
                AssertSame(BruteForce(ordered, ordered, neighbours, skipSelf: true), index.SearchRange(0, points.Count));
            }, iter: 40);

    [Fact]
    public void Build_CalibratesProbesToTheRecall()
    {
        var index = NeighbourIndex.Build(Clustered, Approximate);
        var exact = NeighbourIndex.Build(Clustered, Approximate with { Recall = 1 });
        var foreign = Blobs.Draw(2000, 12, blobs: 8, seed: 1);

        Assert.True(exact.IsExact);
        Assert.InRange(index.Probes, 2, index.Points.Lists / 8);
        Assert.InRange(Blobs.Recall(exact.SearchAll(), index.SearchAll()), 0.98, 1);
        Assert.InRange(Blobs.Recall(exact.Search(foreign), index.Search(foreign)), 0.97, 1);
    }

    [Fact]
    public void SearchRange_DoesNotDependOnTheCuts()
    {
        var index = NeighbourIndex.Build(Clustered, Approximate);
        int[] cuts = [0, 1, 1, 6, 519, 3000, 6000];

        var parts = cuts.Zip(cuts.Skip(1), (start, end) => index.SearchRange(start, end - start)).ToList();

        AssertSame(index.SearchRange(0, 6000),
            new(20, [.. parts.SelectMany(part => part.Indices)], [.. parts.SelectMany(part => part.Distances)]));
    }

    [Fact]
    public void Order_KeepsEachClusterTogether()
    {
        var order = NeighbourIndex.Build(Clustered, new(20)).Order;

        Assert.Equal(Enumerable.Range(0, 6000), order.Order());
        // Eight blobs need seven changes; a few stray points are allowed, where input order has 5,999.
        Assert.InRange(order.Zip(order.Skip(1)).Count(pair => pair.First % 8 != pair.Second % 8), 7, 30);
    }

    [Fact]
    public void Find_LeavesOutSelfAmongManyTwins()
    {
        var points = new Points(5, [.. Enumerable.Range(0, 12_000 * 5).Select(i => (float)(i / 5 % 3))]);

        var found = NearestNeighbours.Find(points, new(4));

        Assert.Equal([0, 6, 9, 12], found.Of(3));
        Assert.Equal([2, 5, 8, 11], found.Of(11_999));
        Assert.Equal(0, found.Distances.Max());
    }

    [Fact]
    public void Search_LooksFurtherWhenTheProbedListsAreTooSmall()
    {
        var exact = NeighbourIndex.Build(Blobs.Draw(640, 5, blobs: 20), new(300));

        AssertSame(exact.SearchAll(), (exact with { Probes = 1 }).SearchAll());
    }

    [Fact]
    public void Build_RefusesBadInput()
    {
        Assert.Contains("3 points",
            Assert.Throws<ArgumentException>(() => NeighbourIndex.Build(new(1, [1, 2, 3]), new(3))).Message);
        Assert.Contains("Point 1",
            Assert.Throws<ArgumentException>(() => NeighbourIndex.Build(new(1, [1, float.NaN]), new(1))).Message);
        Assert.Throws<ArgumentException>(() => NeighbourIndex.Build(new(1, [1, 2]), new(1)).Search(new(2, [1, 2])));
    }

    private static void AssertSame(NeighbourLists expected, NeighbourLists actual)
    {
        Assert.Equal(expected.Indices, actual.Indices);
        Assert.Equal(expected.Distances, actual.Distances);
    }

    private static NeighbourLists BruteForce(Points points, Points queries, int neighbours, bool skipSelf)
    {
        float Square(int query, int point) =>
            queries[query].ToArray().Zip(points[point].ToArray(), (a, b) => (a - b) * (a - b)).Sum();
        var nearest = Enumerable.Range(0, queries.Count).SelectMany(query => Enumerable.Range(0, points.Count)
            .Where(point => !skipSelf || point != query).Select(point => (Square: Square(query, point), Point: point))
            .Order().Take(neighbours)).ToList();
        return new(neighbours, [.. nearest.Select(hit => hit.Point)], [.. nearest.Select(hit => MathF.Sqrt(hit.Square))]);
    }
}
