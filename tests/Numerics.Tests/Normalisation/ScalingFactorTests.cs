using System.Text.Json.Nodes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Tests.Normalisation;

/// <summary>Against edgeR 3.40.2 and limma 3.54.1.</summary>
public class ScalingFactorTests
{
    private static readonly JsonNode EdgeR = Reference.Load("normalise_exprs");

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, 11)];

    private static double[] Factors(Matrix all, JsonNode expected)
    {
        var genes =
            (expected["feature_set"]?.Places() ?? Arrays.Sequence(all.Rows)).Where(gene => all.Vector(Axis.Rows, gene).Sum() > 0);
        var (counts, options) = (all.Subset(Axis.Rows, [.. genes]), expected["options"] ?? new JsonObject());
        var totals = counts.Sums(Axis.Columns);
        switch ((string)expected["method"]!)
        {
            case "none": return totals;
            case "upperquartile": return ScalingFactors.Quantile(counts, options["p"]?.Number() ?? 0.75);
            case "RLE":
                var common = all.Subset(Axis.Rows, [.. genes.Where(gene => all.Vector(Axis.Rows, gene).Min() > 0)]);
                return ScalingFactors.RelativeLogExpression(
                    common, [.. common.Map(Math.Log).Sums(Axis.Rows).Select(sum => sum / all.Columns)]);
        }
        var chosen =
            ScalingFactors.ReferenceCell(ScalingFactors.Quantile(counts), totals, counts.Map(Math.Sqrt).Sums(Axis.Columns));
        var reference = (int?)options["refColumn"] - 1 ?? chosen;
        if (expected["reference_cell"] is { } cell) Assert.Equal((int)cell - 1, chosen);
        var trimming = new TmmOptions(options["logratioTrim"]?.Number() ?? 0.3, options["sumTrim"]?.Number() ?? 0.05,
            (bool?)options["doWeighting"] ?? true);
        return [.. new[]
        {
            0..3,
            3..8,
        }.SelectMany(cells => ScalingFactors.TrimmedMean(counts.Cells(cells), counts.Vector(Axis.Columns, reference), trimming))];
    }

    [Theory, MemberData(nameof(Cases))]
    public void SizeFactors_Match(int number) => Reference.AssertClose(
        EdgeR.At("cases")[number]!.At("size_factors").Doubles(),
        SizeFactors.Centre(Factors(EdgeR.At("counts").Sparse(), EdgeR.At("cases")[number]!)), 0, 1e-9);

    [Fact]
    public void OnSparseCounts_TmmMatches_AndAQuartileIsZero()
    {
        var (counts, cases) = (EdgeR.At("sparse.counts").Sparse(), EdgeR.At("sparse.cases"));
        Reference.AssertClose(cases[0]!.At("size_factors").Doubles(), SizeFactors.Centre(Factors(counts, cases[0]!)), 0, 1e-9);
        Assert.Contains(0, Factors(counts, cases[2]!));
    }

    [Fact]
    public void ValuesAndResiduals_Match()
    {
        var (counts, expected) = (EdgeR.At("counts").Sparse(), EdgeR.At("cases")[0]!);
        var values = LogNormalisation.Apply(counts, expected.At("size_factors").Doubles(), new());
        Reference.AssertClose(expected.At("norm_exprs").Flat(), values.Flat(), 0, 1e-9);
        var perMillion =
            Array.ConvertAll(expected.At("size_factors").Doubles(), factor => factor * counts.Sums(Axis.Columns).Average() / 1e6);
        Reference.AssertClose(expected.At("norm_cpm").Flat(), LogNormalisation.WithoutLog(counts, perMillion).Flat(), 0, 1e-9);

        var columns = EdgeR.At("design").Sparse();
        var design = Design.Mean(8).With([columns.Vector(Axis.Columns, 1), columns.Vector(Axis.Columns, 2)]);
        var residuals = GeneScaling.Fit(DesignTotals.Of(values, design), new(false, double.PositiveInfinity))
            .Apply(values, design);
        Reference.AssertClose(expected.At("design_residuals").Flat(), residuals.Flat(), 1e-9);
    }
}
