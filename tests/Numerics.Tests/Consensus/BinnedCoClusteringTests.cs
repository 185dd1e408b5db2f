using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Consensus;

public class BinnedCoClusteringTests
{
    [Fact]
    public void Bins_FollowClusterThenConfidenceAndAverageTheirPairs()
    {
        // By hand: the bins are cells {3, 1}, {0, 2} and {4}; cell 5 is in no cluster. The second vote moves cell 2 to cell 4.
        Vote[] votes = [new(new(2, [0, 0, 0, 0, 1, 1])), new(new(2, [0, 0, 1, 0, 1, 0]))];
        var bins =
            BinnedCoClustering.Of(votes, new(2, [0, 0, 0, 0, 1, Clustering.Absent]), [0.7f, 0.8f, 0.5f, 0.9f, 1, 1], bins: 3);
        Assert.Equal([0, 0, 1], bins.Clusters);
        Assert.Equal([2, 2, 1], bins.Sizes);
        Assert.Equal([[1, 0.75, 0], [0.75, 0.5, 0.25], [0, 0.25, 1]], bins.Rates);
    }
}
