using System.Text.Json.Nodes;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Leaders;

public class LeadersTests
{
    private static ErrorMeasure Measure(JsonNode result) => Enum.Parse<ErrorMeasure>((string)result["measure"]!, true);

    private static Units Sparse(Observations rows) => new(
        new DenseMatrix(rows.Features, rows.Count, Axis.Columns, rows.Values).ToCompressed(Axis.Columns),
        Arrays.Sequence(rows.Count), new());

    private static Observations Best(Observations rows, int[] labels, ErrorMeasure measure) =>
        LeadersPass.Of([Sparse(rows)], labels, labels.Max() + 1, rows.Features, measure).Best([Sparse(rows)], measure);

    [Theory]
    [InlineData("positive")]
    [InlineData("with_zeros")]
    public void Search_MatchesClustDDist(string name)
    {
        var set = Reference.Load("leaders").At(name);
        var rows = set.At("x").Table();
        var start = Units.Of(rows.Subset(set.At("start_rows").FromZero()), new()).ToTable();
        Units[] blocks =
            [Sparse(rows.Subset(Arrays.Sequence(30).AsSpan(..13))), Sparse(rows.Subset(Arrays.Sequence(30).AsSpan(13..)))];
        Assert.All(set.Each("results"), expected =>
        {
            var (search, last) = LeadersPass.Search(blocks, start, new(Measure(expected)));
            Assert.Equal(expected["fails"] is null ? SearchState.Converged : SearchState.Emptied, search.State);
            if (search.State == SearchState.Emptied) return;
            Assert.Equal(expected.At("clustering").FromZero(), last.Labels);
            Reference.AssertClose([expected.At("error").Number(), .. expected.At("leaders").Table().Values],
                [search.Errors[^1], .. search.Leaders.Values], 0, 1e-9);
        });
    }

    [Fact]
    public void ErrorsAndLeaders_MatchClustDDist()
    {
        var reference = Reference.Load("leaders");
        Observations Row(string name) => new(5, reference.At($"single.{name}").Doubles());
        Assert.All(reference.Each("single.results"), expected =>
        {
            foreach (var (penalty, name) in new[] { (1e6, "error"), (10, "error_penalty_10") })
                Reference.AssertClose(
                    [expected.At(name).Number()],
                    new NearestLeaders(Row("leader"), Measure(expected), penalty).Of(Sparse(Row("unit"))).Errors, 0, 1e-9);
            foreach (var (set, name) in new[] { ("positive", "positive"), ("with_zeros", "zero") })
                Reference.AssertClose(
                    expected.At($"leader_of_{name}_rows_1_to_8").Doubles(),
                    Best(reference.At($"{set}.x").Table().Subset(Arrays.Sequence(8)), new int[8], Measure(expected)).Values, 0,
                    1e-9);
        });
    }

    [Theory]
    [InlineData("units")]
    [InlineData("from_clusters")]
    public void Tree_MatchesTheReference(string start)
    {
        var reference = Reference.Load("leaders_hierarchy");
        var labels = start == "units" ? Arrays.Sequence(12) : reference.At("clusters").FromZero();
        var rows = reference.At("x").Table().Subset(Arrays.Sequence(labels.Length));
        Assert.All(reference.Each("results"), result =>
        {
            var sums = LeadersPass.Of([Sparse(rows)], labels, labels.Max() + 1, rows.Features, Measure(result)).Sums;
            var (tree, expected) = (LeadersTree.Build(sums, Measure(result), 1e6), result.At(start));
            var merges = expected.At("merge").Rows();
            int Lowest(double part) => part < 0 ? (int)-part - 1 : Lowest(merges[(int)part - 1][0]);
            Assert.Equal(merges.Select(merge => (Lowest(merge[0]), Lowest(merge[1]))), tree.First.Zip(tree.Second));
            Reference.AssertClose(expected.At("height").Doubles(), tree.Heights, 0, 1e-8);
            if (expected["leaders_at_3"] is { } leaders)
                Reference.AssertClose(
                    leaders.Table().Values, sums.Pool(tree.Cut(3).Labels).Leaders(Measure(result)).Values, 0, 1e-8);
        });
    }

    [Fact]
    public void Tree_WithZeros_RisesToTheErrorOfOneCluster()
    {
        var rows = Reference.Load("leaders").At("with_zeros.x").Table();
        Assert.All(Enum.GetValues<ErrorMeasure>().Except([ErrorMeasure.D2]), measure => Reference.AssertClose(
            [new NearestLeaders(Best(rows, new int[30], measure), measure, 50).Of(Sparse(rows)).Errors.Sum()],
            [LeadersTree.Build(
                LeadersPass.Of([Sparse(rows)], Arrays.Sequence(30), 30, 6, measure).Sums, measure, 50).Heights.Sum()], 0, 1e-9));
    }

    [Fact]
    public void Search_OutOfIterations_ReturnsLabelsOfItsLeaders()
    {
        var rows = Reference.Load("leaders").At("positive.x").Table();
        var start = Best(rows, [.. Enumerable.Range(0, 30).Select(unit => unit % 4)], ErrorMeasure.D4);
        var (search, last) = LeadersPass.Search([Sparse(rows)], start, new(MostIterations: 1));
        Assert.Equal((SearchState.OutOfIterations, 2), (search.State, search.Errors.Length));
        Assert.Equal(new NearestLeaders(search.Leaders, ErrorMeasure.D4, 1e6).Of(Sparse(rows)).Labels, last.Labels);
    }

    [Fact]
    public void Starts_UseEveryLabelAndDistinctUnits()
    {
        var hashes = Units.Of(new(2, [1, 2, 2, 4, 3, 6, 1, 0, 0, 1]), new()).Survey().Hashes;
        var drawn = LeadersSearch.StartingClusters(hashes, 3, LeadersStart.Units, new(0, "test")).Labels;
        Assert.Equal((1, 2), (drawn[..3].Count(label => label >= 0), drawn[3..].Count(label => label >= 0)));
        long[] many = [.. Enumerable.Range(0, 40)];
        Assert.DoesNotContain(0, LeadersSearch.StartingClusters(many, 40, LeadersStart.RndCls, new(0, "test")).Sizes());
    }
}
