using System.Text.Json.Nodes;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation.Scnorm;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Normalisation;

/// <summary>Step by step against SCnorm 1.23.0 and quantreg 5.94, each step given the reference's groups.</summary>
public class ScnormTests
{
    private static readonly JsonNode Scnorm = Reference.Load("scnorm");
    private static readonly Matrix Counts = Scnorm.At("counts").Sparse();
    private static readonly int[] Conditions = Scnorm.At("conditions").Labels();
    private static readonly double[] Depths = Array.ConvertAll(Counts.Sums(Axis.Columns), Math.Log);

    private static SeededRandom Random(int index) => new(0, "dither", index);

    /// <summary>Checks every K that the reference tried, and gives the model of the last.</summary>
    private static ScnormModel Search(int condition)
    {
        var (expected, cells) = (Scnorm.At($"per_condition.{"ab"[condition]}"), new Grouping(2, Conditions).Members()[condition]);
        var (counts, depths) = (Counts.Subset(Axis.Columns, cells).ToCompressed(Axis.Rows), Arrays.Gather<double>(Depths, cells));
        var raw = DepthSlopes.Of(counts, depths, new(), Random, _ => null);
        Reference.AssertClose(
            [.. expected.At("slopes").AsArray().Select(slope => slope?.Number() ?? double.NaN)], raw.Slopes, 1e-4);

        return expected.At("tried").AsArray().Select(trial =>
        {
            var groupOf = Array.ConvertAll(raw.Slopes, _ => -1);
            DepthCurve[] curves = [.. trial!.At("groups").AsArray().Select((group, number) =>
            {
                var (genes, target) = (group!.At("genes").Places(), group!.At("target_slope").Number());
                var slopes = Arrays.Gather<double>(raw.Slopes, genes);
                Assert.Equal(group!.At("skewness").Number(), SlopeGroups.Skewness(slopes), 1e-4);
                Assert.Equal(target, SlopeGroups.Target(slopes), 1e-5);
                var typical = Arrays.Gather<int>(genes, SlopeGroups.Typical(slopes, target, 0.25));
                Assert.Equal(group!.At("fit_genes").Places().Order(), typical.Order());

                var curve =
                    DepthCurve.Choose(counts.Subset(Axis.Rows, typical), depths, target, new(), Random(0), out var candidates)!;
                if (group!["grid_slopes"] is { } grid) Reference.AssertClose(grid.Doubles(), candidates, 1e-5);
                Assert.Equal((group.At("tau").Number(), (int)group.At("degree")),
                    (Math.Round(curve.Tau, 2), curve.Coefficients.Length - 1));
                Reference.AssertClose(
                    group.At("scale_factors").Doubles(), [.. depths.Select(depth => Math.Exp(curve.At(depth)))], 0, 1e-5);
                foreach (var gene in genes) groupOf[gene] = number;
                return curve;
            })];
            var left = DepthSlopes.Of(counts, depths, new(), Random,
                gene => groupOf[gene] < 0 ? null : Array.ConvertAll(depths, curves[groupOf[gene]].At));
            Reference.AssertClose(trial!.At("modes").Doubles(), left.Modes(), 0.01);
            return new ScnormModel(groupOf, curves, Array.ConvertAll(groupOf, _ => 1.0));
        }).ToList()[^1];
    }

    [Fact]
    public void EveryStep_Matches()
    {
        ScnormModel[] models = [Search(0), Search(1)];
        Matrix Normalised() => ScnormModel.Apply(Counts, Depths, Arrays.Gather<ScnormModel>(models, Conditions));
        var (factors, _) = ScnormModel.AcrossConditions(
            GeneMoments.Compute(Normalised(), Conditions, 2), DepthSlopes.MediansOf(Counts), false, null);
        foreach (var (condition, name) in "ab".Index())
        {
            var expected = Scnorm.At("expression_quartile").AsArray()
                .Select(own => own is null ? 1 : Scnorm.At($"condition_factors.{name}")[(int)own - 1]!.Number());
            Reference.AssertClose([.. expected], factors[condition], 0, 1e-5);
            models[condition] = models[condition] with { GeneFactors = factors[condition] };
        }
        Assert.All(
            Scnorm.At("normalised_first_20_genes").Flat().Zip(Normalised().Flat()),
            value => Assert.Equal(value.First, value.Second, 0.006 + 1e-5 * value.First));
    }

    [Fact]
    public void Groups_JoinUntilEachHasAHundredGenes()
    {
        double[] slopes =
            [double.NaN, .. Enumerable.Range(0, 330).Select(gene => (gene < 150 ? 0 : gene < 300 ? 1 : 1.4) + gene * 1e-5)];
        Assert.Equal([-1, .. Enumerable.Repeat(1, 150), .. Enumerable.Repeat(0, 180)],
            SlopeGroups.Of(new(slopes, []), 3, Random(0)).Labels);
    }

    [Fact]
    public void QuantileRegressionAndDensityMode_MatchR()
    {
        var expected = Reference.Load("scnorm_quantile_regression");
        foreach (var data in expected.At("cases").AsArray())
        {
            double[] x = data!.At("x").Doubles(), y = data!.At("y").Doubles();
            foreach (var fit in data!.At("fits").AsArray())
            {
                var tau = fit!.At("tau").Number();
                var (intercept, slope) = QuantileRegression.Line(x, y, tau);
                var loss = x.Zip(y, (at, value) => value - intercept - slope * at)
                    .Sum(residual => residual * (tau - (residual < 0 ? 1 : 0)));
                Reference.AssertClose([fit!.At("loss").Number()], [loss], 0, 1e-8);
                Reference.AssertClose([fit!.At("intercept").Number(), fit!.At("slope").Number()], [intercept, slope], 1e-6);
            }
        }
        var density = expected.At("density_mode");
        density.At("bandwidth").Matches([Bandwidths.RuleOfThumb(density.At("values").Doubles(), 0.9)], 1e-10);
        Assert.Equal(density.At("mode").Number(), Bandwidths.Mode(density.At("values").Doubles(), 3),
            1.001 * density.At("grid_step").Number());
    }
}
