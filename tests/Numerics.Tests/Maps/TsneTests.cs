using ScClust.Numerics.Conclus;
using ScClust.Numerics.Maps;

namespace ScClust.Numerics.Tests.Maps;

public class TsneTests
{
    [Fact]
    public void Map_HasTheScaleOfRtsne()
    {
        // Four groups of uniform noise from Park and Miller's generator. Over five seeds, Rtsne 0.16 gives these points a radius
        // of 17.7 to 20.7, and a median distance to the fifth neighbour of 0.95 to 1.06.
        var state = 1L;
        float[] values = [.. Enumerable.Range(0, 10_000).Select(
            at => (float)((state = state * 48_271 % int.MaxValue) / (double)int.MaxValue + (at % 10 == at / 10 % 4 ? 2 : 0)))];
        var map = Tsne.Embed(new(10, values), new());
        Assert.InRange(Math.Sqrt(map.Values.Sum(value => value * value) / map.Count), 17.7, 20.7);
        Assert.InRange(NeighbourCurve.Of(map, 5)[500], 0.95, 1.06);
    }

    [Theory]
    [InlineData(4, 1), InlineData(101, 30)]
    public void IdenticalPoints_GiveAFiniteMap(int points, double perplexity) =>
        Assert.All(Tsne.Embed(new(1, new float[points]), new(perplexity)).Values, value => Assert.True(double.IsFinite(value)));

    [Fact]
    public void Knee_IsWhereTheCurveTurnsUp() => Assert.Equal(4, NeighbourCurve.Knee([1, 1.1, 1.2, 1.3, 1.4, 5, 9]));
}
