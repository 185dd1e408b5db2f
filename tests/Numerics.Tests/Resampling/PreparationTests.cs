using ScClust.Numerics.Maps;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Resampling;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests.Resampling;

public class PreparationTests
{
    [Theory]
    [InlineData("conventional")]
    [InlineData("robust")]
    public void Apply_MatchesDiceR(string type)
    {
        var file = Reference.Load("consensus-matrix").At("prepareData");
        var prepared = Preparation.Apply(file.At("data").Table(), new(Enum.Parse<PreparationType>(type, ignoreCase: true)), 0);
        Reference.AssertClose(file.At(type).Table().Values, prepared.Cells.Values, 1e-10);
    }

    [Fact]
    public void Apply_SaysWhenNoFeatureIsLeft() => Assert.Contains("the largest is 0.707", Assert.Throws<UnsuitableDataException>(
        () => Preparation.Apply(new(1, [0, 1]), new(), 0)).Message);

    [Fact]
    public void Tsne_KeepsPlantedGroupsApart()
    {
        var map = Preparation.Apply(Planted.Cells(200, 10, 4), new(PreparationType.Tsne), 0).Cells;
        var nearest = NearestNeighbours.Find(new(2, [.. map.Values.Select(value => (float)value)]), new(3));
        Assert.All(
            Enumerable.Range(0, 200), cell => Assert.All(nearest.Of(cell).ToArray(), other => Assert.Equal(cell % 4, other % 4)));
    }

    [Fact]
    public void Tsne_AffinitiesHaveThePerplexity() =>
        Assert.All(Tsne.Affinities(NearestNeighbours.Find(Blobs.Draw(60, 5, 2), new(15)), 5).Chunk(15), shares =>
            Assert.Equal(5, Math.Exp(-shares.Sum(share => share > 0 ? share * Math.Log(share) : 0)), 1e-3));
}
