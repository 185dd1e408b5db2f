using MathNet.Numerics.Distributions;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Resampling;

namespace ScClust.Numerics.Tests.Resampling;

public class ChoiceOfKTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Recommend_FindsThePlantedNumber_OrNoStructure(int groups)
    {
        var (cells, options) = (Planted.Cells(120, 10, groups), new ResamplingOptions([2, 3, 4, 5, 6]));
        Variant[] variants = [new(ClustererCatalogue.Find(["pam"], new())[0])];
        Quality[][] Judge(Observations data)
        {
            ReplicateResult[] replicates =
                [.. Enumerable.Range(0, 20).Select(replicate => Replicates.Run(data, variants, options, replicate))];
            return [[.. options.Ks.Select((_, k) => Quality.Of(Replicates.Slice(replicates, 0, k)))]];
        }
        var cloud = NullData.Like(cells);
        var choice = ChoiceOfK.Recommend(
            options.Ks, Judge(cells), [.. Enumerable.Range(0, 9).Select(index => Judge(cloud.Draw(120, 0, index)))]);
        Assert.Equal(groups, choice.K);
        Assert.StartsWith(groups == 1 ? "No structure" : $"k = {groups} ", choice.Reason);
    }

    [Fact]
    public void Recommend_SaysWhenEveryFitFailed() =>
        Assert.StartsWith("No k can be judged", ChoiceOfK.Recommend(
            [2], [[new(double.NaN, double.NaN)]], [[[new(0.1, 0.5)]], [[new(0.2, 0.5)]], [[new(0.3, 0.5)]]]).Reason);

    [Fact]
    public void ByLowestPac_BreaksTiesTowardsSmallK() =>
        Assert.Equal(
            3, ChoiceOfK.ByLowestPac([2, 3, 4], [[0.5, 0.2, 0.1], [double.NaN, 0.1, 0.1], [double.NaN, double.NaN, double.NaN]]));

    [Theory]
    [InlineData(2, 4.3)]
    [InlineData(8, -1)]
    [InlineData(24, 3)]
    public void UpperTail_MatchesMathNet(int degrees, double t) =>
        Assert.Equal(1 - StudentT.CDF(0, 1, degrees, t), ChoiceOfK.UpperTail(t, degrees), 1e-12);

    [Theory]
    [InlineData(50)]
    [InlineData(3)]
    public void NullData_HaveTheMeansAndCovariancesOfTheCells(int count)
    {
        // Three features, of which the last repeats the first.
        var cells = Planted.Cells(count, 2, 2, separation: 1).Transposed().Subset([0, 1, 0]).Transposed();
        static double[] Moments(Observations data)
        {
            var features = data.Transposed();
            double[] means = [.. Enumerable.Range(0, 3).Select(feature => Rows.Centre(features.Row(feature)))];
            return [.. means, .. DenseProduct.OfRows(features, features).Values.Select(sum => sum / (data.Count - 1))];
        }
        Reference.AssertClose(Moments(cells), Moments(NullData.Like(cells).Draw(100_000, 0, 0)), 0.03, 0.02);
    }
}
