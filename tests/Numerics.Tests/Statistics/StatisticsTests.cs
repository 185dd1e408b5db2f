using CsCheck;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Statistics;

namespace ScClust.Numerics.Tests.Statistics;

public class StatisticsTests
{
    private static readonly double[] Choices = [0, 0, 0, 0, 1, 2.5, -3, 7, 0.25, double.NaN];
    private static readonly Gen<double> Value = Gen.Int[0, Choices.Length - 1].Select(at => Choices[at]);

    [Fact]
    public void EveryStorageAxisAndGroup_EqualsPlainArithmetic() =>
        Gen.Select(Value.Array[42], Gen.Int[-1, 2].Array[7], Gen.Bool, Gen.Bool).Sample((values, groups, skip, transposed) =>
        {
            Matrix dense = new DenseMatrix(6, 7, Axis.Rows, values);
            var (axis, options) = (transposed ? Axis.Columns : Axis.Rows, new StatisticsOptions(groups, 3, skip));
            double[][] all = [.. from g in Enumerable.Range(0, 3) from row in values.Chunk(7) select row.Where(
                (_, at) => groups[at] == g).ToArray()];
            var used = Array.ConvertAll(all, own => skip ? Array.FindAll(own, double.IsFinite) : own);
            void Check(IEnumerable<double> found, Func<double[], double> of, int fewest) => Reference.AssertClose(
                Array.ConvertAll(used, own => own.Length < fewest || own.Any(double.IsNaN) ? double.NaN : of(own)), [.. found],
                1e-12);

            foreach (var stored in new[] { dense, dense.ToDense(Axis.Columns), dense.ToCompressed(Axis.Rows),
                dense.ToCompressed(Axis.Columns) })
            {
                var matrix = transposed ? stored.Transpose() : stored;
                var parts = new[] { 0..2, 2..2, 2..7 }.Select(part => MatrixStatistics.Summarise(
                    matrix.Subset(axis.Other(), Arrays.Sequence(7).AsSpan(part)), axis, options with { Groups = groups[part] }));
                foreach (var summary in new[] { MatrixStatistics.Summarise(matrix, axis, options), MatrixSummary.Merge(parts) })
                {
                    Check(summary.Sums, own => own.Sum(), 0);
                    Check(summary.Means, own => own.Average(), 1);
                    Check(summary.Variances(), own => own.Sum(value => Math.Pow(value - own.Average(), 2)) / (own.Length - 1), 2);
                    Check(summary.Minima, own => own.Min(), 1);
                    Check(summary.Maxima, own => own.Max(), 1);
                    Assert.Equal(all.Select(own => own.Count(0.0)), summary.Zeros);
                    Assert.Equal(all.Select(own => own.Count(double.IsNaN)), summary.NaNs);
                }
                double[] shares = [0, 0.3, 0.5, 1];
                foreach (var (share, found) in shares.Zip(MatrixStatistics.Quantiles(matrix, axis, shares, options)))
                    Check(found, own => Quantiles.OfSorted([.. own.Order()], share), 1);
            }
        });

    [Theory, InlineData(false), InlineData(true)]
    public void Aggregation_MatchesLibscran(bool cut)
    {
        var (expected, groups) =
            (Reference.Load("scran-aggregate").At("outputs"), Aggregation.Combine([SmallCounts.Groups, SmallCounts.Batches]));
        Assert.Equal(expected.At("combined").Ints(), groups.Labels);
        var (sums, detected) = Aggregation.Merge(
            SmallCounts.Chunks(cut)
                .Select(cells => Aggregation.OfChunk(SmallCounts.Matrix.Cells(cells), groups.Labels.AsSpan(cells), 8)), 300, 8);
        Assert.Equal(expected.At("sums").Rows(), sums);
        Assert.Equal(expected.At("detected").Rows(), detected);
    }

    [Fact]
    public void HypergeometricTails_MatchR() =>
        Assert.All(Reference.Load("scran-hypergeometric").At("outputs.cases").AsArray(), own =>
        {
            int Of(string name) => (int)own!.At(name);
            var upper = Hypergeometric.LogUpperTail(Of("drawnInside"), Of("inside"), Of("outside"), Of("drawn"));
            var lower = Hypergeometric.LogLowerTail(Of("drawnInside"), Of("inside"), Of("outside"), Of("drawn"));
            foreach (var (name, found) in new[] { ("logUpper", upper), ("logLower", lower), ("upper", Math.Exp(upper)),
                ("lower", Math.Exp(lower)) })
                Reference.AssertClose([own!.At(name).Number()], [found], own!.At(name).Number() == 0 ? 1e-12 : 0, relative: 1e-6);
        });
}
