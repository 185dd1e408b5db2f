using CsCheck;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Kernels;

/// <summary>
/// Expected values come from plain loops over <see cref="MathF.FusedMultiplyAdd"/>, and must match bit for bit.
/// </summary>
public sealed unsafe class KernelTests
{
    public static TheoryData<string> Widths => [.. Enum.GetNames<LaneWidth>()];

    [Theory, MemberData(nameof(Widths))]
    public void PanelProduct_MatchesScalarFma(string width)
    {
        var random = new SeededRandom(1, "panel");
        int[] starts = [3, 3, 4, 40, 40, 141];
        var indices = Enumerable.Range(0, 141).Select(_ => (ushort)random.Next(30)).ToArray();
        float[] values = Normals(random, 141), panel = Normals(random, 30 * 64), totals = Normals(random, 5 * 64);
        var expected =
            totals.Select((total, at) => total + Enumerable.Range(starts[at / 64], starts[at / 64 + 1] - starts[at / 64])
            .Aggregate(0f, (sum, entry) => MathF.FusedMultiplyAdd(values[entry], panel[indices[entry] * 64 + at % 64], sum)))
                .ToArray();

        PanelProduct.Add(Enum.Parse<LaneWidth>(width), starts, indices, values, panel, totals);

        Assert.Equal(expected, totals);
    }

    [Theory, MemberData(nameof(Widths))]
    public void DistanceTile_MatchesScalarFma(string width)
    {
        const int Dimensions = 7;
        var random = new SeededRandom(1, "tile");
        float[] limits = [9, 14, float.PositiveInfinity, float.NaN], squares = new float[4 * 64];
        var hits = new ulong[4];
        for (var count = 1; count <= 64; count++)
        {
            float[] queries = Normals(random, 4 * Dimensions), points = Normals(random, count * Dimensions + DistanceTile.Slack);
            fixed (float* query = queries, point = points, limit = limits, square = squares)
            fixed (ulong* hit = hits)
                DistanceTile.Measure(Enum.Parse<LaneWidth>(width), query, Dimensions, point, count, count, limit, square, hit);

            for (var query = 0; query < 4; query++)
            {
                ulong within = 0;
                for (var point = 0; point < count; point++)
                {
                    var expected = Enumerable.Range(0, Dimensions)
                        .Select(axis => points[axis * count + point] - queries[axis * 4 + query])
                        .Aggregate(0f, (sum, difference) => MathF.FusedMultiplyAdd(difference, difference, sum));
                    Assert.Equal(expected, squares[query * 64 + point]);
                    if (expected <= limits[query]) within |= 1UL << point;
                }
                Assert.Equal(within, hits[query]);
            }
        }
    }

    [Theory]
    [InlineData(0, -24)]
    [InlineData(-127, -150)]
    public void ScalarLane_RoundsOnceWhereADoubleWouldRoundTwice(int addendExponent, int productExponent)
    {
        // By hand: the product is just short of half a unit in the last place of an odd addend, normal and then subnormal.
        float left = MathF.ScaleB(MathF.BitIncrement(1), productExponent / 2),
            right = MathF.ScaleB(2 - MathF.BitIncrement(1), productExponent / 2);
        var addend = MathF.BitIncrement(MathF.ScaleB(1, addendExponent));

        Assert.NotEqual(addend, (float)((double)left * right + addend));
        Assert.Equal(addend, ScalarFma(left, right, addend));
    }

    [Fact]
    public void ScalarLane_MatchesFmaOnAnyFloats() => Gen.Select(Gen.Float, Gen.Float, Gen.Float).Sample(
        (left, right, addend) =>
            MathF.FusedMultiplyAdd(left, right, addend).Equals(ScalarFma(left, right, addend)), iter: 100_000);

    private static float ScalarFma(float left, float right, float addend)
    {
        float result;
        var sum = new ScalarLane(addend);
        ScalarLane.AddProduct(ref sum, new(left), new(right));
        sum.Store(&result);
        return result;
    }

    private static float[] Normals(SeededRandom random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)random.NextNormal())];
}
