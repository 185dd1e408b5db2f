using CsCheck;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Sampling;

public class SamplingTests
{
    [Fact]
    public void SeededRandom_StreamsDependOnSeedPurposeAndIndex()
    {
        static ulong First(long seed, string purpose, int index) => new SeededRandom(seed, purpose, index).NextBits();
        Assert.Equal(First(1, "a", 2), First(1, "a", 2));
        Assert.Distinct([First(1, "a", 2), First(2, "a", 1), First(1, "b", 2), First(1, "a", 3), First(0, "a", 2)]);
    }

    [Fact]
    public void NextNormal_HasTheMomentsOfANormal()
    {
        // Four standard errors of each moment at this size.
        var random = new SeededRandom(0, "normal");
        double[] draws = [.. Enumerable.Range(0, 100_000).Select(_ => random.NextNormal())];
        Assert.Equal(0, draws.Average(), 0.013);
        Assert.Equal(1, draws.Average(x => x * x), 0.018);
        Assert.Equal(3, draws.Average(x => x * x * x * x), 0.13);
    }

    [Fact]
    public void Subsamples_LeaveEachCellOutOncePerRound() =>
        Gen.Select(Gen.Int[1, 200], Gen.Long, Gen.Int[0, 9]).Sample((cells, seed, round) =>
            Assert.Equal(
                Enumerable.Range(0, cells).SelectMany(cell => Enumerable.Repeat(cell, 4)),
                Enumerable.Range(5 * round, 5).SelectMany(replicate => Subsamples.Draw(cells, seed, replicate)).Order()));

    [Fact]
    public void StratifiedSample_KeepsSmallGroups()
    {
        var groups = new Grouping(3, [.. Enumerable.Range(0, 10_000).Select(cell => cell < 7 ? 2 : cell < 100 ? 1 : 0)]);
        var drawn = StratifiedSample.Draw(groups, 1000, fewest: 20, new(0, "test"));
        Assert.Equal([990, 20, 7], new Grouping(3, Arrays.Gather<int>(groups.Labels, drawn)).Sizes());
    }

    [Fact]
    public void Nest_NumbersPartsGroupAfterGroup()
    {
        var nested = new Grouping(2, [0, 1, -1, 0, 1, 0]).Nest([new(2, [1, -1, 0]), null]);
        Assert.Equal(3, nested.Groups);
        Assert.Equal([1, 2, -1, -1, 2, 0], nested.Labels);
    }
}
