using CsCheck;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests.Maps;

public sealed class UmapTests
{
    private const int Islands = 6;
    private static readonly Points Clustered = Blobs.Draw(900, 12, Islands);
    private static readonly UmapModel Model = Umap.Fit(Clustered, new());

    [Fact]
    public void Curve_MatchesUwot() => Assert.All(Reference.Load("seurat-umap-curve").At("outputs.fits").AsArray(), fit =>
    {
        var curve = UmapCurve.Fit(fit!.At("minDist").Number(), fit!.At("spread").Number());
        Reference.AssertClose([fit!.At("a").Number(), fit!.At("b").Number()], [curve.A, curve.B], 0, relative: 1e-3);
    });

    [Fact]
    public void Curve_FitsEveryAllowedShape() => Gen.Select(Gen.Int[0, 10], Gen.Double[0.1, 10]).Sample((tenths, spread) =>
    {
        // By hand: the target is one half at the minimum distance plus ln 2 spreads.
        var half = spread * (tenths / 10.0 + Math.Log(2));
        Assert.InRange(UmapCurve.Fit(tenths / 10.0 * spread, spread).Likeness(half * half), 0.45, 0.55);
    }, iter: 30);

    [Fact]
    public void Union_JoinsMembershipsThatSumToLog2K()
    {
        // By hand: with two other neighbours, the nearer has membership 1 and the farther w = log2(3) - 1.
        var w = Math.Log2(3) - 1;
        var edges = FuzzyGraph.Union(NearestNeighbours.Find(new(1, [0, 1, 3, 7]), new(2)))
            .OrderBy(edge => (edge.Head, edge.Tail)).ToList();

        Assert.Equal("01 02 10 12 13 20 21 23 31 32", string.Join(' ', edges.Select(edge => $"{edge.Head}{edge.Tail}")));
        Reference.AssertClose([1, 2 * w - w * w, 1, 1, w, 2 * w - w * w, 1, 1, w, 1],
            [.. edges.Select(edge => (double)edge.Weight)], 1e-4);
    }

    [Fact]
    public void Fit_SeparatesClusters()
    {
        var onMap = NearestNeighbours.Find(Model.Coordinates, new(15));

        Assert.All(Enumerable.Range(0, onMap.Indices.Length), at => Assert.Equal(at / 15 % Islands, onMap.Indices[at] % Islands));
    }

    [Fact]
    public void Fit_UnfoldsASheetThatTheStartOverlaps()
    {
        // Two sheets, one above the other and joined at a fold: the first two coordinates mix them.
        var random = new SeededRandom(0, "sheet");
        var sheet = new Points(3, [.. Enumerable.Range(0, 1000).SelectMany(_ =>
        {
            var along = (float)random.NextDouble() * 2 - 1;
            return new[] { Math.Abs(along), (float)random.NextDouble(), along };
        })]);
        var truth = NearestNeighbours.Find(sheet, new(15));
        double Preserved(Points map) => Blobs.Recall(truth, NearestNeighbours.Find(map, new(15)));

        Assert.InRange(Preserved(new(2, [.. sheet.Values.Where((_, at) => at % 3 < 2)])), 0, 0.55);
        Assert.InRange(Preserved(Umap.Fit(sheet, new()).Coordinates), 0.7, 1);
    }

    [Fact]
    public void Fit_DependsOnlyOnTheSeed()
    {
        Assert.Equal(Model.Coordinates.Values, Umap.Fit(Clustered, new()).Coordinates.Values);
        Assert.NotEqual(Model.Coordinates.Values, Umap.Fit(Clustered, new(Seed: 1)).Coordinates.Values);
    }

    [Theory, InlineData(2, 2), InlineData(10, 10), InlineData(10, 1), InlineData(200, 3)]
    public void Fit_CopesWithFewPointsAndTwins(int count, int distinct)
    {
        var points = Clustered.Subset([.. Enumerable.Range(0, count).Select(point => point % distinct)]);

        var model = Umap.Fit(points, new());

        Assert.All(model.Coordinates.Values.Concat(Umap.Place(model, points).Values), value => Assert.InRange(value, -100, 100));
        Assert.Equal(count, model.Coordinates.Values.Chunk(2).Select(spot => (spot[0], spot[1])).Distinct().Count());
    }

    [Fact]
    public void Place_PutsEachPointOnItsIslandWhateverTheChunk()
    {
        var others = Blobs.Draw(1200, 12, Islands, seed: 1);

        var placed = Umap.Place(Model, others);

        var nearest = NeighbourIndex.Build(Model.Coordinates, new(1)).Search(placed).Indices;
        Assert.Equal(Enumerable.Range(0, 1200).Select(point => point % Islands), nearest.Select(point => point % Islands));
        Assert.Equal(placed.Subset([700, 3]).Values, Umap.Place(Model, others.Subset([700, 3])).Values);
    }

    [Fact]
    public void Place_StrandsNoPointBetweenIslands()
    {
        // Midpoints of two clusters, as doublets are.
        var doublets = new Points(12, [.. Clustered.Values.Zip(Clustered.Values.Skip(12), (one, other) => (one + other) / 2)]);
        var neighbours = Model.Index.Search(doublets);
        Assert.Contains(neighbours.Indices.Chunk(neighbours.Width),
            list => list.DistinctBy(point => point % Islands).Count() > 1);

        var gaps = NeighbourIndex.Build(Model.Coordinates, new(1)).Search(Umap.Place(Model, doublets)).Distances;

        Assert.InRange(gaps.Max(), 0, NearestNeighbours.Find(Model.Coordinates, new(1)).Distances.Max());
    }

    [Fact]
    public void Fit_RefusesBadInput()
    {
        Assert.Contains("at least 2 points", Assert.Throws<ArgumentException>(() => Umap.Fit(new(2, [1, 2]), new())).Message);
        Assert.Contains("minimum distance",
            Assert.Throws<ArgumentException>(() => Umap.Fit(Clustered, new(MinimumDistance: 2))).Message);
    }
}
