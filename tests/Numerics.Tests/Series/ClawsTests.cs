using ScClust.Numerics.Claws;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Series;

namespace ScClust.Numerics.Tests.Series;

public class ClawsTests
{
    private static Observations Of(Observations series, double[] taps, ContributionKind kind)
    {
        var levels = Observations.Zeros(series.Count, Contributions.Levels(series.Features));
        var contributions = new Contributions(series.Features, taps, kind);
        for (var one = 0; one < series.Count; one++) contributions.Write(series[one], levels.Row(one));
        return levels;
    }

    private static double[] Square(DistanceMatrix distances) =>
        [.. from a in Enumerable.Range(0, distances.Count) from b in Enumerable.Range(0, distances.Count) select distances[a, b]];

    [Fact]
    public void Contributions_MatchEpclust()
    {
        var reference = Reference.Load("claws_contributions");
        var resampled = new double[64];
        CubicSpline.Resample(reference.At("series_48").Table()[0], resampled);
        Reference.AssertClose(reference.At("resampled_first_48").Doubles(), resampled, 1e-9);
        foreach (var filter in reference.Each("filters"))
        {
            var own = WaveletFilters.Taps(WaveletFilters.NameOf($"{filter["family"]}:{filter["number"]}")!);
            foreach (var set in new[] { "series_32", "series_48" })
            {
                foreach (var kind in Enum.GetValues<ContributionKind>())
                {
                    var (series, expected) =
                        (reference.At(set).Table(), filter.At($"{set}.{kind}".ToLowerInvariant()).Table().Values);
                    Reference.AssertClose(expected, Of(series, filter.At("h").Doubles(), kind).Values, 1e-9);
                    Reference.AssertClose(expected, Of(series, own, kind).Values, 1e-4);
                }
            }
        }
    }

    [Fact]
    public void EveryFilter_KeepsTheEnergyOfACentredSeries()
    {
        var series = Planted.Cells(1, 64, 1);
        Rows.Centre(series.Values);
        Assert.Equal(22, WaveletFilters.Names.Count());
        Assert.All(WaveletFilters.Names, name => Assert.Equal(
            series.Values.Sum(value => value * value),
            Of(series, WaveletFilters.Taps(name), ContributionKind.Absolute).Values.Sum(norm => norm * norm), 1e-11));
    }

    [Fact]
    public void ConstantAndSingleLevelSeries_HaveDefinedResults()
    {
        var curves = new Observations(4, [0.1, 0.1, 0.1, 0.1, 7, 7, 7, 7, 1, -1, 1, -1, 9, 19, 9, 19]);
        Assert.Equal([0, 0], Of(curves, WaveletFilters.Taps("coiflets:1"), ContributionKind.Relative)[0].ToArray());
        Assert.InRange(Of(curves, WaveletFilters.Taps("daub-ex-phase:1"), ContributionKind.Logit)[2][1], 30, 40);
        var distances = Wer.Between(curves, new());
        Assert.Equal((0, Math.Sqrt(4 * 8)), (distances[0, 1], distances[1, 2]));
        Assert.Equal(0, distances[2, 3], 1e-6);
    }

    [Fact]
    public void Morlet_MatchesRwave()
    {
        var reference = Reference.Load("claws_wer");
        var (morlet, expected) = (new Morlet(reference.At("series").Table()), reference.At("cwt_first_series"));
        foreach (var (row, scale) in expected.At("scale_index").FromZero().Index())
        {
            var (real, imaginary) = morlet.At(Morlet.Width(scale, 4));
            Reference.AssertClose(expected.At("re").Rows()[row], real[0].ToArray(), 1e-8);
            Reference.AssertClose(expected.At("im").Rows()[row], imaginary[0].ToArray(), 1e-8);
        }
    }

    [Theory]
    [InlineData("coherence")]
    [InlineData("modulus")]
    public void Wer_MatchesTheReference(string form)
    {
        var reference = Reference.Load("claws_wer");
        Assert.All(reference.Each("cases"), expected => Reference.AssertClose(
            expected.At(form).Table().Values,
            Square(Wer.Between(
                reference.At("series").Table(),
                new((int)expected["smooth_lvl"]!, (int)expected["nvoice"]!, Enum.Parse<WerForm>(form, true)))),
            1e-6));
    }

    [Fact]
    public void Wer_IsTheSameAcrossTiles()
    {
        var curves = Planted.Cells(150, 8, 3);
        int[] few = [3, 127, 128, 149];
        Assert.Equal(Wer.Between(curves.Subset(few), new()).Values, Wer.Between(curves, new()).Subset(few).Values);
    }

    [Fact]
    public void BothStages_MatchEpclust()
    {
        var reference = Reference.Load("claws_run");
        var (series, route) = (reference.At("series").Table(), reference.At("synchrone_route"));
        var taps =
            Reference.Load("claws_contributions").Each("filters").First(one => (string?)one["family"] == "Coiflets").At("h");
        var features = Of(series, taps.Doubles(), ContributionKind.Absolute);
        var (all, medoids) = (Candidates.From(0, features, weighted: false), reference.At("stage1.medoids").FromZero());
        Assert.All(reference.Each("stage1.pam_calls"), call =>
        {
            // By cost, since either member of a pair is its medoid.
            var items = call.At("items").FromZero();
            var chosen = new MedoidRounds(6, 40).Reduce(all.Subset(items)).Ids;
            var cost = items.Sum(item => chosen.Min(medoid => Math.Sqrt(Rows.SquaredDistance(features[item], features[medoid]))));
            Reference.AssertClose([call.At("cost").Number(), 6], [cost, chosen.Length], 0, 1e-9);
        });

        Synchrones Around(int[] chosen, int[] expected)
        {
            Assert.Equal(expected, KMeans.Nearest(series, series.Subset(chosen)));
            var synchrones = Synchrones.Empty(chosen.Length, series.Features);
            for (var one = 0; one < series.Count; one++) synchrones.Add(expected[one], series[one]);
            return synchrones;
        }
        var package = Around(reference.At("package_run.ranks").FromZero(), reference.At("package_run.labels").FromZero());
        Reference.AssertClose(reference.At("package_run.synchrones").Table().Values, package.Sums.Values, 1e-8);
        var distances = Wer.Between(Around(medoids, route.At("stage1_labels").FromZero()).Sums, new());
        Reference.AssertClose(route.At("wer").Table().Values, Square(distances), 1e-6);
        ReferenceTables.AssertSamePartition(route.At("group_of_synchrone").Ints(), Pam.Fit(distances, 3).Labels);
    }

    [Theory]
    [InlineData(11)]
    [InlineData(21)]
    [InlineData(203)]
    public void Rounds_LoseNoWeightWhateverTheRemainder(int items)
    {
        var all = Candidates.From(1000, Planted.Cells(items, 3, 2), weighted: true);
        var medoids = new MedoidRounds(5, 10).Reduce(all);
        Assert.Equal((5, items), (medoids.Ids.Distinct().Count(), medoids.Weights.Sum()));
        Assert.Equal(all.Features.Subset([.. medoids.Ids.Select(id => id - 1000)]).Values, medoids.Features.Values);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e14)]
    public void Pam_WithManyMedoids_MakesTheGreedyChoices(double outlier)
    {
        // Unequal weights leave no ties, so the textbook's search must end at the same medoids.
        var cells = Planted.Cells(90, 3, 3);
        cells.Values[0] *= outlier;
        var (distances, all) = (CoordinateDistances.Euclidean(cells), Arrays.Sequence(90));
        var weights = Array.ConvertAll(all, item => 1 + item / 37.0);
        double Cost(int[] medoids) => all.Sum(item => weights[item] * medoids.Min(medoid => distances[item, medoid]));
        var best = Pam.Build(distances, 1, weights);
        while (best.Length < 24) best = all.Except(best).Select(added => (int[])[.. best, added]).MinBy(Cost)!;
        Assert.Equal(best, Pam.Build(distances, 24, weights));
        while (all.Except(best).SelectMany(added => best.Select(gone => (int[])[.. best.Except([gone]), added])).MinBy(
            Cost) is { } next
            && Cost(next) < Cost(best)) best = next;
        Assert.Equal(best.Order(), Pam.Fit(distances, 24, weights).Medoids);
    }

    [Fact]
    public void Pam_WithMoreMedoidsThanDistinctItems_Ends()
    {
        var cells = Planted.Cells(10, 3, 2).Subset([.. Enumerable.Range(0, 100).Select(item => item % 10)]);
        var fit = Pam.Fit(CoordinateDistances.Euclidean(cells), 30);
        Assert.Equal((0, 30), (fit.Cost, fit.Medoids.Distinct().Count()));
    }
}
