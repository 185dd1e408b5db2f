using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Tests.Trees;

public class DynamicTreeCutTests
{
    [Fact]
    public void Cut_MatchesCutreeDynamic()
    {
        var reference = Reference.Load("dynamic-tree-cut");
        var distances = CoordinateDistances.Euclidean(reference.At("points").Table());
        Assert.All(reference.Each("cases"), expected =>
        {
            var (stage, linkage) = ((string)expected["pamStage"]!, ((string)expected["linkage"]!).Replace(".", ""));
            var options = new TreeCutOptions(
                (int)expected["minClusterSize"]!, (int)expected["deepSplit"]!, stage != "off", stage == "default" ? null : 0);
            var found = DynamicTreeCut.Of(Agglomeration.Build(distances, Enum.Parse<Linkage>(linkage, true)), distances, options);
            ReferenceTables.AssertSamePartition(expected.At("labels").FromZero(), found.Labels);
            Assert.Equal(found.Sizes().OrderDescending(), found.Sizes());
        });
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(10, 1)]
    [InlineData(40, 0)]
    public void Cut_FindsNothingInFewOrEqualPoints(int points, double step)
    {
        var distances = DistanceMatrix.From(points, (a, b) => step * (b - a));
        var found = DynamicTreeCut.Of(Agglomeration.Build(distances, Linkage.Average), distances, new());
        Assert.Equal(0, found.Groups);
        Assert.Equal(Enumerable.Repeat(Grouping.None, points), found.Labels);
    }
}
