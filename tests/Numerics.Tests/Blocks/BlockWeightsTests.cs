using ScClust.Numerics.Blocks;

namespace ScClust.Numerics.Tests.Blocks;

public class BlockWeightsTests
{
    [Fact]
    public void WeightsAndAverages_MatchLibscran()
    {
        var expected = Reference.Load("scran-blocks").At("outputs");
        var sizes = expected.At("sizes").Ints();
        expected.At("none").Matches(BlockWeights.Of(sizes, new(WeightPolicy.None)), 1e-9);
        expected.At("equal").Matches(BlockWeights.Of(sizes, new(WeightPolicy.Equal)), 1e-9);
        expected.At("variable0to1000").Matches(BlockWeights.Of(sizes, new()), 1e-9);
        expected.At("variable50to200").Matches(BlockWeights.Of(sizes, new(Lower: 50, Upper: 200)), 1e-9);
        Assert.Equal([1], BlockWeights.Of([7], new(Lower: 7, Upper: 7)));

        double[][] vectors = [.. Enumerable.Range(0, 3).Select(vector => expected.At($"average.vector{vector}").Doubles())];
        expected.At("average.unweighted").Matches(BlockWeights.Average(vectors, [1, 1, 1]), 1e-9);
        expected.At("average.weighted").Matches(BlockWeights.Average(vectors, expected.At("average.weights").Doubles()), 1e-9);
    }
}
