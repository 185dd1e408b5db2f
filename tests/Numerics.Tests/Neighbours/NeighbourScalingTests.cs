using ScClust.Numerics.Kernels;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Tests.Neighbours;

public class NeighbourScalingTests
{
    [Fact]
    public void Factors_MatchLibscran()
    {
        var expected = Reference.Load("scran-neighbours").At("outputs");
        var embedding = expected.At("embedding").Rows();
        var spreads = new[] { 0..4, 4..10 }.Select(axes =>
        {
            // The search is in floats, so its neighbours are measured again at the reference's precision.
            var cells = Array.ConvertAll(embedding, cell => cell[axes]);
            var lists = NearestNeighbours.Find(
                new(cells[0].Length, [.. cells.SelectMany(cell => cell).Select(value => (float)value)]), new(20));
            return NeighbourSpread.Of(
                [.. cells.Select((cell, at) => Math.Sqrt(Rows.SquaredDistance(cell, cells[lists.Of(at)[^1]])))]);
        }).ToList();
        expected.At("scale.medianDistance").Matches([.. spreads.Select(own => own.Median)]);
        expected.At("scale.rootSumSquares").Matches([.. spreads.Select(own => own.RootSumOfSquares)]);
        expected.At("scale.factors").Matches(NeighbourScaling.Factors(spreads));
    }

    [Fact]
    public void EmbeddingsWithoutSpread_GetNoWeight()
    {
        Assert.Equal([0, 1, 2], NeighbourScaling.Factors([new(0, 0), new(1, 8), new(0, 4)]));
        Assert.Equal([0, 6, 8, 0, 10, 12], NeighbourScaling.Combine([new(1, [1, 2]), new(2, [3, 4, 5, 6])], [0, 2]).Values);
    }
}
