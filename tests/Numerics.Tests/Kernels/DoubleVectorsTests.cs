using CsCheck;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Tests.Kernels;

public sealed class DoubleVectorsTests
{
    [Fact]
    public void Dot_SumsInEightInterleavedParts() => Gen.Select(Gen.Double[-9, 9], Gen.Double[-9, 9]).Array[0, 70].Sample(pairs =>
    {
        // The order that a processor without vectors uses.
        var sums = new double[8];
        for (var i = 0; i < pairs.Length; i++) sums[i % 8] += pairs[i].Item1 * pairs[i].Item2;
        var expected = sums[0] + sums[1] + (sums[2] + sums[3]) + (sums[4] + sums[5] + (sums[6] + sums[7]));

        Assert.Equal(expected, DoubleVectors.Dot([.. pairs.Select(pair => pair.Item1)], [.. pairs.Select(pair => pair.Item2)]));
    });
}
