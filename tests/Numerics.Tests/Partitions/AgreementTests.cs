using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Partitions;

public class AgreementTests
{
    [Fact]
    public void AdjustedRandIndex_MatchesMclust()
    {
        foreach (var expected in Reference.Load("partition-agreement").Each("cases"))
        {
            var table = new Contingency(
                PartialLabels.ToClustering(expected.At("a").Ints()), PartialLabels.ToClustering(expected.At("b").Ints()));
            Assert.Equal(expected.At("ari").Number(), table.AdjustedRandIndex(), 1e-10);
        }
    }
}
