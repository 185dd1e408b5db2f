using ScClust.Numerics.Cuts;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Cuts;

public class MultilevelCutTests
{
    private static CutProblem Random(int count, bool nets, SeededRandom random)
    {
        Net[] edges =
            [.. Enumerable.Range(0, 2 * count).Select(_ => new Net(1 + random.Next(4), random.Sample(count, nets ? 3 : 2)))];
        var (links, ones) = (Observations.Zeros(count, count), Enumerable.Repeat(1.0, count).ToArray());
        foreach (var (weight, pins) in edges)
            foreach (var one in pins)
                foreach (var other in pins.Except([one])) links.Row(one)[other] += weight / 32;
        return new(ones, ones, links, nets ? edges : null);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bisections_AreBalanced_AndNearTheBestOfAllPossible(bool nets)
    {
        var (random, found, least) = (new SeededRandom(0, "graphs"), 0.0, 0.0);
        for (var graph = 0; graph < 10; graph++)
        {
            var problem = Random(12, nets, random);
            var parts = new MultilevelCut(problem, 2, random).Split(balance: 1);
            Assert.Equal(6, parts.Sum());
            found += problem.Cut(parts);
            least += Enumerable.Range(0, 1 << 12).Where(bits => int.PopCount(bits) == 6)
                .Min(bits => problem.Cut([.. Enumerable.Range(0, 12).Select(vertex => bits >> vertex & 1)]));
        }
        Assert.InRange(found / least, 1, 1.05);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Pulls_PredictWhatEachMoveGains(bool nets)
    {
        var random = new SeededRandom(1, "moves");
        var (problem, parts) = (Random(10, nets, random), Enumerable.Range(0, 10).Select(_ => random.Next(3)).ToArray());
        var pulls = new Pulls(problem, parts, 3);
        for (var move = 0; move < 200; move++)
        {
            var vertex = random.Next(10);
            var to = (parts[vertex] + 1 + random.Next(2)) % 3;
            var expected = problem.Cut(parts) - pulls.Table[to][vertex] + pulls.Table[parts[vertex]][vertex];
            pulls.Move(vertex, to);
            Assert.Equal(expected, problem.Cut(parts), 1e-12);
        }
    }

    [Fact]
    public void Parts_StayWithinTheBalance() => Assert.All(
        new Partition(5, new MultilevelCut(Random(200, false, new(0, "graph")), 5, new(0, "cut")).Split(1.25)).Sizes(),
        size => Assert.InRange(size, 32, 50));
}
