using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Graphs;

public class SpareArraysTests
{
    [Fact]
    public void AGivenArray_IsTakenOnceAndOnlyIfItFits()
    {
        // No graph has this element type, so no other test shares these arrays.
        var (small, large) = (new Guid[10_000], new Guid[20_000]);
        SpareArrays<Guid>.Give(large);
        SpareArrays<Guid>.Give(small);
        Assert.InRange(SpareArrays<Guid>.Take(20_001).Length, 20_001, 21_000);
        Assert.Same(small, SpareArrays<Guid>.Take(9_000));
        Assert.Same(large, SpareArrays<Guid>.Take(9_000));
        Assert.NotSame(large, SpareArrays<Guid>.Take(9_000));
    }

    [Fact]
    public void AReplicate_IgnoresWhatOthersLeftBehind()
    {
        const int Cells = 6000, Width = 30;
        var random = new SeededRandom(1, "lists");
        var neighbours = new NeighbourLists(Width, [.. Enumerable.Range(0, Cells)
            .SelectMany(cell => random.Sample(100, Width).Select(step => (cell + 1 + step) % Cells))], []);
        ushort[] Labels(int replicate) => GraphReplicates.Cluster(neighbours, [0.5], 0, replicate)[0].Labels;

        var first = Labels(0);
        Assert.NotEqual(first, Labels(1));
        Assert.Equal(first, Labels(0));
    }
}
