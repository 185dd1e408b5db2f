using System.Text.Json.Nodes;
using CsCheck;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Tests.Trees;

public class TreeTests
{
    [Theory]
    [InlineData(null)]
    [InlineData("members")]
    [InlineData("ties")]
    public void Agglomeration_MatchesHclust(string? part)
    {
        var set = part is null ? Reference.Load("hclust") : Reference.Load("hclust").At(part);
        foreach (var expected in set.Each("cases"))
        {
            var (input, points) = ((string)(expected["input"] ?? set["input"])!, set.At("points").Table());
            var distances = input == "squared euclidean"
                ? CoordinateDistances.SquaredEuclidean(points)
                : DistanceCatalogue.Find(input, new()).Between(points);
            var linkage = Enum.Parse<Linkage>(((string)expected["method"]!).Replace(".", ""), ignoreCase: true);
            var tree = Agglomeration.Build(distances, linkage, set["members"] is JsonArray members ? members.Doubles() : []);
            Reference.AssertClose(expected.At("height").Doubles(), tree.Heights, 0, 1e-9);
            foreach (var (k, labels) in expected.At("cuts").AsObject())
                Assert.Equal(labels!.FromZero(), tree.Cut(int.Parse(k, null)).Labels);
        }
    }

    [Fact]
    public void Agglomeration_BreaksTiesAsTheDefinitionDoes() =>
        Gen.Select(Gen.Int[0, 3].Array[66], Gen.Enum<Linkage>().Where(IsExact)).Sample(
            (values, linkage) => AssertAsDefined(new(12, [.. values.Select(value => (double)value)]), linkage), iter: 500);

    [Theory]
    [InlineData("Single"), InlineData("Complete"), InlineData("Mcquitty"), InlineData("Median")]
    public void Agglomeration_IsAsDefinedWhenRowsMustMakeRoom(string linkage)
    {
        // Close pairs merge first, which leaves more rewritten rows than are kept.
        var random = new Random(1);
        var distances = DistanceMatrix.From(301, (a, b) => a + 150 == b ? random.Next(1, 9) : random.Next(50, 1000));
        AssertAsDefined(distances, Enum.Parse<Linkage>(linkage));
    }

    [Fact]
    public void AverageLinkage_WeighsLeavesByTheirMembers()
    {
        // By hand: 0 and 1 merge at 1, and lie (3 × 2 + 1 × 6) / 4 from leaf 2.
        var tree = AverageLinkage.Build([[0, 1, 2], [1, 0, 6], [2, 6, 0]], [3, 1, 1]);
        Assert.Equal([1, 3], tree.Heights);
        Assert.Equal(2, tree.GroupsAt(2));
        Assert.Equal([0], AverageLinkage.Build([[0]], [1]).Cut(1).Labels);
    }

    [Fact]
    public void Diana_MatchesR()
    {
        var file = Reference.Load("diana");
        foreach (var expected in file.Each("cases"))
        {
            var distances = DistanceCatalogue.Find((string)expected["metric"]!, new()).Between(file.At("points").Table());
            var (groups, tree) = Diana.Divide(distances, distances.Count);
            Reference.AssertClose(expected.At("heights").Doubles(), tree.Heights, 0, 1e-9);
            double LastDiameter(int leaf) =>
                tree.Heights.Where((_, merge) => tree.First[merge] == leaf || tree.Second[merge] == leaf).Min();
            Assert.Equal(expected.At("coefficient").Number(),
                groups.Labels.Average(leaf => 1 - LastDiameter(leaf) / tree.Heights[^1]), 1e-9);

            var partial = Diana.Divide(distances, 8);
            foreach (var (k, labels) in expected.At("cuts").AsObject())
                ReferenceTables.AssertSamePartition(labels!.Ints(), partial.Cut(int.Parse(k, null)).Labels);
        }
    }

    private static void AssertAsDefined(DistanceMatrix distances, Linkage linkage)
    {
        var (tree, open) = (Agglomeration.Build(distances, linkage), Enumerable.Range(0, distances.Count).ToList());
        for (var merge = 0; open.Count > 1; merge++)
        {
            var (gap, a, b) = open.SelectMany(x => open.Where(y => y > x).Select(y => (distances[x, y], x, y))).Min();
            Assert.Equal((gap, a, b), (tree.Heights[merge], tree.First[merge], tree.Second[merge]));
            open.Remove(b);
            double Joined(double x, double y) => linkage switch
            {
                Linkage.Single => Math.Min(x, y),
                Linkage.Complete => Math.Max(x, y),
                _ => (x + y) / 2 - (linkage == Linkage.Median ? gap / 4 : 0),
            };
            distances = DistanceMatrix.From(
                distances.Count, (x, y) => x == a || y == a ? Joined(distances[x, y], distances[x + y - a, b]) : distances[x, y]);
        }
    }

    /// <summary>These are exact in binary on small whole numbers, so ties stay ties whatever the order of the updates.</summary>
    private static bool IsExact(Linkage linkage) =>
        linkage is Linkage.Single or Linkage.Complete or Linkage.Mcquitty or Linkage.Median;
}
