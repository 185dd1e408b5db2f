using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Tests.Genes;

public class FeatureSetTests
{
    [Theory]
    [InlineData("unblocked", false), InlineData("unblocked", true), InlineData("byBatch", true), InlineData("scaled", true)]
    public void ScoresAndWeights_MatchLibscran(string name, bool cut)
    {
        var file = Reference.Load("scran-feature-set");
        var blocks = name == "byBatch" ? SmallCounts.Batches : new int[200];
        var (scores, weights) = Score(SmallCounts.LogValues, file.At("options.genes").Ints(), blocks, name == "scaled", cut);
        var expected = file.At($"outputs.{name}.weights").Doubles();
        Reference.AssertClose(file.At($"outputs.{name}.scores").Doubles(), scores, 1e-4);
        Reference.AssertClose(expected, Array.ConvertAll(weights, weight => weight * Math.Sign(weights[0] * expected[0])), 1e-4);
    }

    [Fact]
    public void OneGene_ScoresAsItself()
    {
        Reference.AssertClose(
            SmallCounts.LogValues.Vector(Axis.Rows, 6), Score(SmallCounts.LogValues, [6], SmallCounts.Batches).Scores, 1e-9);
        Assert.All(Score(SmallCounts.LogValues.Map(_ => 2), [6], new int[200]).Scores, score => Assert.Equal(2, score));
    }

    private static (double[] Scores, double[] Weights) Score(
        Matrix values, int[] genes, int[] blocks, bool scale = false, bool cut = false)
    {
        var (set, design) =
            (FeatureSet.Of(genes, values.Moments(cut, blocks), new(), scale), Design.OfBlocks(blocks).Weighing(blocks, new()));
        var (score, weights) = set.Fit(Gram.Merge(SmallCounts.Chunks(cut).Select(
            cells => set.Multiply(
                values.Cells(cells).Subset(Axis.Rows, genes), design.Subset(Arrays.Sequence(200).AsSpan(cells))))));
        return ([.. SmallCounts.Chunks(cut).SelectMany(cells =>
            LinearScore.Of([score], values.Cells(cells), blocks[cells])[0])], weights);
    }
}
