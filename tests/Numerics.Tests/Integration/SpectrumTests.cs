using System.Text.Json.Nodes;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Integration.Spectra;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Integration;

public class SpectrumTests
{
    private static readonly JsonNode Simspec = Reference.Load("css");
    private static readonly Matrix Data = Simspec.At("data").Sparse();
    private static readonly Matrix Markers = SmallCounts.LogValues.Subset(Axis.Rows, Arrays.Sequence(90));

    private static SpectrumModel Model(JsonNode options) => new(
        new(Enum.Parse<SpectrumType>(((string)options["spectrum_type"]!).Replace("_", ""), true),
            Enum.Parse<CorrelationMethod>((string)options["corr_method"]!, true)),
        [.. "AB".Select(sample =>
        {
            int[] labels = [.. Simspec.At("cluster").Ints()
                .Select((cluster, cell) => (string)Simspec.At("sample")[cell]! == $"{sample}" ? cluster - 1 : -1)];
            var means = GeneMoments.Compute(Data, labels, labels.Max() + 1).Means;
            Reference.AssertClose(
                Simspec.At($"profiles.{sample}").Flat(), new Observations(Data.Rows, means).Transposed().Values, 1e-8);
            return new SpectrumBlock([.. means.Chunk(Data.Rows)], []);
        })],
        []);

    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(3), InlineData(5), InlineData(6)]
    public void Project_MatchesSimspec(int number)
    {
        var expected = Simspec.At("cases")[number]!;
        Reference.AssertClose(expected.At("css").Flat(), Model(expected).Project(Data).Spectra.Values, 1e-8);
        Reference.AssertClose(
            expected.At("projected").Flat(), Model(expected).Project(Simspec.At("query").Sparse()).Spectra.Values, 1e-8);
    }

    [Theory, InlineData(0, ColumnDistance.Pearson), InlineData(1, ColumnDistance.Euclidean)]
    internal void Merging_MatchesSimspec(int number, ColumnDistance distance)
    {
        var expected = Simspec.At("merged")[number]!;
        var model = Model(expected);
        var groups = ColumnMerging.Of(model.Project(Data.Cells(..20)).Spectra)
            .Plus(ColumnMerging.Of(model.Project(Data.Cells(20..)).Spectra))
            .Groups(new(expected.At("merge_height_prop").Number(), distance));
        Assert.Equal(expected.At("column_groups").Ints(), groups.Select(group => group + 1));
        Reference.AssertClose(
            expected.At("css").Flat(), (model with { ColumnGroups = groups }).Project(Data).Spectra.Values, 1e-8);
    }

    [Fact]
    public void Spearman_RanksZerosAmongNegativeValues_AndCountsConstantCells()
    {
        var model = Model(Simspec.At("cases")[1]!);
        var shifted = Data.Map(value => value - Data.Vector(Axis.Columns, 0).Order().ElementAt(15)).ToCompressed(Axis.Columns);
        Reference.AssertClose(model.Project(Data).Spectra.Values, model.Project(shifted).Spectra.Values, 1e-12);
        var (spectra, constant) = model.Project(Data.Cells(..1).Map(_ => 0.3));
        Assert.Equal((1, 0), (constant, spectra.Values.Max(Math.Abs)));
    }

    [Theory, InlineData(0.03, 0), InlineData(0, 0.05)]
    public void SoftmaxRegression_MeetsTheConditionsOfItsOptimum(double lasso, double ridge)
    {
        var fit = new SoftmaxRegression(Markers, SmallCounts.Groups, 4);
        foreach (var factor in new[] { 8, 4, 2, 1 }) fit.Fit(factor * lasso, factor * ridge);
        var probabilities = new SpectrumModel(new(SpectrumType.Nnet), [fit.Model], []).Project(Markers).Spectra;
        for (var label = 0; label < 4; label++)
        {
            double[] residuals =
                [.. SmallCounts.Groups.Select((own, cell) => (own == label ? 1 : 0) - probabilities[cell][label])];
            Assert.Equal(0, residuals.Average(), 1e-3);
            Assert.Contains(fit.Model.Rows[label], coefficient => coefficient != 0);
            foreach (var (gene, coefficient) in fit.Model.Rows[label].Index())
            {
                var slope = Markers.Vector(Axis.Rows, gene).Zip(residuals, (value, residual) => value * residual).Average()
                    - ridge * coefficient;
                if (coefficient == 0) Assert.InRange(Math.Abs(slope), 0, lasso * fit.Deviations[gene] + 2e-3);
                else Assert.Equal(Math.CopySign(lasso * fit.Deviations[gene], coefficient), slope, 2e-3);
            }
        }
    }

    [Fact]
    public void Lasso_PicksMarkers_ThatClassifyHeldOutCells()
    {
        var block = Classifiers.Lasso(SmallCounts.LogValues.Cells(..120), SmallCounts.Groups[..120], 4, new(0, "folds"));
        var probabilities =
            new SpectrumModel(new(SpectrumType.Lasso), [block], []).Project(SmallCounts.LogValues.Cells(120..)).Spectra;
        Assert.InRange(SmallCounts.Groups[120..].Where((label, cell) => probabilities[cell][label] > 0.5).Count(), 56, 80);
        Assert.InRange(block.Rows.Sum(row => row.Count(coefficient => coefficient != 0)), 4, 150);
    }

    [Theory, InlineData(TrainOn.Raw, 200, 200), InlineData(TrainOn.Rand, 40, 80), InlineData(TrainOn.Pseudo, 20, 80)]
    internal void TrainingRows_StayWithinTheirClusters(TrainOn on, int fewest, int most)
    {
        var labelled = new[] { Markers, new DenseMatrix(1, 200, Axis.Rows, [.. SmallCounts.Groups]) }.Bind(Axis.Rows);
        var rows = TrainingRows.Of(labelled, Points.OfColumns(Markers, Arrays.Sequence(200)), new Grouping(4, SmallCounts.Groups),
            new(on, 0.3), new(0, "rows"));
        Assert.InRange(rows.Labels.Length, fewest, most);
        Reference.AssertClose([.. rows.Labels], rows.Values.Vector(Axis.Rows, 90), 1e-12);
    }
}
