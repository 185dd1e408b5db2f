using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Resampling;

namespace ScClust.Numerics.Tests.Resampling;

public class ReplicateTests
{
    private static readonly ResamplingOptions Options = new([2, 3]);

    [Fact]
    public void Run_GivesEveryVariantTheSameCells_WhateverItRunsWith()
    {
        var cells = Planted.Cells(51, 4, 3, separation: 1);
        var variants = Variants(["km", "hc", "nmf", "pam"], ["euclidean", "manhattan"]);
        Assert.Equal("km hc-euclidean hc-manhattan nmf-brunet nmf-lee pam-euclidean pam-manhattan",
            string.Join(' ', variants.Select(variant => variant.Name)));
        var (fits, drawn) = (Replicates.Run(cells, variants, Options, 5).Fits, Replicates.Draw(51, Options, 5));
        Assert.Equal(40, drawn.Length);
        Assert.NotEqual(drawn, Replicates.Draw(51, Options, 6));
        foreach (var (variant, own) in variants.Zip(fits))
        {
            Assert.Equal(drawn, Enumerable.Range(0, 51).Where(cell => own[1].Clustering.Labels[cell] != Clustering.Absent));
            Assert.Equal(own[1].Clustering.Labels, Replicates.Run(cells, [variant], new([3]), 5).Fits[0][0].Clustering.Labels);
        }
        var given = Replicates.Run(CoordinateDistances.Manhattan(cells), Variants(["pam"], []), Options, 5);
        Assert.Equal(fits[^1][1].Clustering.Labels, given.Fits[0][1].Clustering.Labels);
    }

    [Fact]
    public void Run_TakesAUsersClustererAndDistance()
    {
        var variants = Variant.Cross(
            ClustererCatalogue.Find(["near"], new(), [new NearFirst()]), [DistanceCatalogue.Find("gap", new(), [new Gap(1)])]);
        var fits = Replicates.Run(new Observations(1, [0, 1, 5, 50]), variants, new([2, 3], Share: 1), 0).Fits[0];
        Assert.Equal([0, 0, 1, Clustering.Absent], fits[0].Clustering.Labels);
        Assert.Equal((false, 0.25, true, 0), (fits[0].Failed, fits[0].LeftOut, fits[1].Failed, fits[1].Clustering.Clusters));
        Assert.Equal(0.5 / 14, fits[0].Scatter, 1e-12); // By hand: 0 and 1 about their mean, over 0, 1 and 5 about theirs.
        Assert.Contains(
            "'gap' is -", Refusal(() => Replicates.Run(Planted.Cells(9, 1, 2), [new(new NearFirst(), new Gap(-1))], Options, 0)));
    }

    [Fact]
    public void Run_LeavesOutCellsThatPreparationDrops()
    {
        var cells = Planted.Cells(30, 4, 2);
        cells.Row(4)[1] = double.NaN;
        var options = new ResamplingOptions([2], Share: 1, Preparation: new(MinSpread: 0));
        var found = Replicates.Run(cells, Variants(["pam"], ["euclidean"]), options, 0).Fits[0][0].Clustering;
        Assert.Equal([4], Enumerable.Range(0, 30).Where(cell => found.Labels[cell] == Clustering.Absent));
        Assert.Equal(1, Planted.Recovery(found, 2));
        Assert.Contains("Feature 2 of cell 5 is missing",
            Refusal(() => ResamplingLimits.RequireValues(cells, Variants(["km"], []), Options)));
    }

    [Theory]
    [InlineData("hc", 40_000, 10, "--sample 20000")]
    [InlineData("hc", 20_000, 10, "--memory")]
    [InlineData("km", 4, 10, "below the 3 cells")]
    [InlineData("km", 100, 0, "needs features")]
    [InlineData("block", 100, 2, "2 features")]
    [InlineData("gmm", 1000, 500, "principal components")]
    [InlineData("hdbscan", 5, 2, "--min-pts")]
    public void Require_RefusesWithTheWayOut(string name, int cells, int features, string remedy)
    {
        Assert.Contains(remedy, Refusal(() => ResamplingLimits.Require(cells, features, Variants([name], []), Options, 1 << 30)));
        Assert.InRange(ResamplingLimits.Require(200, 10, Variants([name], []), Options, 1 << 30), 1, 1 << 30);
    }

    private static string Refusal(Action action) => Assert.Throws<UnsuitableDataException>(action).Message;

    private static Variant[] Variants(string[] clusterers, string[] distances) =>
        Variant.Cross(
            ClustererCatalogue.Find(clusterers, new()), [.. distances.Select(name => DistanceCatalogue.Find(name, new()))]);

    private sealed class NearFirst : IClusterer
    {
        public string Name => "near";

        public bool UsesDistances => true;

        public IReadOnlyList<int[]?> Cluster(Subsample subsample, IReadOnlyList<int> ks) =>
            [[.. Enumerable.Range(0, subsample.Count)
                .Select(cell => subsample.Distances[0, cell] switch { < 2 => 700, < 10 => 3, _ => -1 })], null];
    }

    private sealed class Gap(double factor) : IDistance
    {
        public string Name => "gap";

        public DistanceMatrix Between(Observations cells) =>
            DistanceMatrix.From(cells.Count, (a, b) => factor * Math.Abs(cells[a][0] - cells[b][0]));
    }
}
