using System.Text.Json.Nodes;
using CsCheck;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Markers;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Markers;

public class MarkerTests
{
    public static TheoryData<string, bool> Cases => new()
    {
        { "", false }, { "", true }, { "-blocked", false }, { "-blocked", true }, { "-threshold", false }, { "-threshold", true },
    };

    [Theory, MemberData(nameof(Cases))]
    public void MomentEffects_MatchLibscran(string variant, bool cut)
    {
        var (scran, options, strata) = Case(variant);
        var moments = SmallCounts.LogValues.Moments(cut, strata);
        foreach (var group in new[] { 0, 3 })
        {
            scran.At($"group{group}.mean").Matches(
                options.Average(moments.Cells, group, at => moments.MeansOf(at).ToArray()), 1e-7);
            scran.At($"group{group}.detected").Matches(options.Average(moments.Cells, group, moments.DetectedSharesOf), 1e-7);
        }
        foreach (var (name, effect) in new[] { "cohen", "lfc", "deltaDetected" }.Zip(Enum.GetValues<Effect>()))
        {
            double[] Pairwise(int a, int b) => MomentEffects.Pairwise(moments, effect, a, b, options);
            AssertMatches(scran, name, Pairwise, a => variant == ""
                ? MomentEffects.Summarise(moments, effect, a, new())
                : EffectSummariser.Summarise(300, 4, a, (b, effects) => Pairwise(a, b).CopyTo(effects), new()));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Auc_MatchesLibscran(string variant, bool cut)
    {
        var (values, (scran, options, strata)) = (LogValuesWithLibscransTies(), Case(variant));
        GeneValues[] chunks = [.. SmallCounts.Chunks(cut).Select(cells =>
            GeneValues.Collect(values.Cells(cells), Arrays.Sequence(300), strata.AsSpan(cells), 4 * options.Blocks))];
        var auc = PairwiseAuc.Concat([.. new[] { (Start: 0, Length: 7), (Start: 7, Length: 293) }
            .Select(block => PairwiseAuc.Compute([.. chunks.Select(chunk => chunk.Slice(block.Start, block.Length))], options))]);
        AssertMatches(scran, "auc", auc.Pairwise, group => auc.Summarise(group, new()));
    }

    [Fact]
    public void Auc_EqualsCountingEveryPair() => Gen.Select(Gen.Int[-1, 5], Gen.Int[-3, 3]).Array[0, 120].Sample(cells =>
    {
        var matrix = new DenseMatrix(2, cells.Length, Axis.Columns, [.. cells.SelectMany(cell => new[] { 9, cell.Item2 / 2.0 })]);
        var auc = PairwiseAuc.Compute([GeneValues.Collect(matrix, [1, 0], [.. cells.Select(cell => cell.Item1)], 6)]);
        var values = cells.ToLookup(cell => cell.Item1, cell => cell.Item2);
        for (var a = 0; a < 6; a++)
            for (var b = 0; b < 6; b++)
            {
                double[] pairs = [.. from x in values[a] from y in values[b] select x > y ? 1 : x == y ? 0.5 : 0];
                Assert.Equal(pairs.Sum() / pairs.Length, auc.Pairwise(a, b)[0]);
            }
    });

    [Fact]
    public void Auc_CountsPairsBeyond32Bits()
    {
        // By hand: half of the first group lies above the second, which is all zeros, and half ties with it.
        var chunk = new GeneValues([100_000, 100_000], [0, 50_000], [.. Enumerable.Repeat(1.0, 50_000)], new ushort[50_000]);
        Assert.Equal([0.5, 0.75, 0.25, 0.5], PairwiseAuc.Compute([chunk]).Values);
    }

    [Fact]
    public void Collect_RefusesNaN() => Assert.Contains("Gene 1 is NaN in cell 0", Assert.Throws<ArgumentException>(
        () => GeneValues.Collect(new DenseMatrix(2, 1, Axis.Rows, [1, double.NaN]), [1], [0], 1)).Message);

    [Fact]
    public void CohensD_HandlesSingleCellsEmptyGroupsAndNoVariance()
    {
        // By hand. Group 0 has three cells, groups 1 and 2 one each, and group 3 none.
        var values = new DenseMatrix(3, 5, Axis.Rows, [2, 4, 6, 1, 0, 5, 5, 5, 5, 5, 3, 3, 3, 1, 1]);
        var moments = GeneMoments.Compute(values, [0, 0, 0, 1, 2], 4);
        double[] unknown = [double.NaN, double.NaN, double.NaN];
        Assert.Equal([1.5, 0, double.PositiveInfinity], MomentEffects.Pairwise(moments, Effect.CohensD, 0, 1));
        Assert.Equal([-1.5, 0, double.NegativeInfinity], MomentEffects.Pairwise(moments, Effect.CohensD, 1, 0));
        Assert.Equal(unknown, MomentEffects.Pairwise(moments, Effect.CohensD, 1, 2));

        var summary = MomentEffects.Summarise(moments, Effect.CohensD, 0, new());
        Assert.Equal([1.75, 0, double.PositiveInfinity], summary.Mean);
        Assert.Equal([2, 3, 1], summary.MinRank);
        var empty = MomentEffects.Summarise(moments, Effect.CohensD, 3, new());
        Assert.All([empty.Minimum, empty.Mean, empty.Median, empty.Maximum], effects => Assert.Equal(unknown, effects));
        Assert.Equal([4, 4, 4], empty.MinRank);
    }

    // Where two cells have the same count per total, the last bit of the logarithm decides whether they tie, and with it half
    // a pair of the AUC. These few values take the last bits that the reference had.
    private static DenseMatrix LogValuesWithLibscransTies()
    {
        var reader = SmallCounts.LogValues.Read(Axis.Rows);
        double[] values = [.. Enumerable.Range(0, 300).SelectMany(gene => reader.Dense(gene).ToArray())];
        foreach (var entry in Reference.Load("scran-markers-ties").At("entries").Rows())
        {
            ref var value = ref values[(int)entry[0] * 200 + (int)entry[1]];
            Reference.AssertClose([entry[2]], [value], absolute: 0, relative: 1e-15);
            value = entry[2];
        }
        return new(300, 200, Axis.Rows, values);
    }

    private static (JsonNode Expected, MarkerOptions Options, int[] Strata) Case(string variant)
    {
        var options = new MarkerOptions(variant == "-blocked" ? 2 : 1, variant == "-threshold" ? 0.5 : 0);
        return (Reference.Load($"scran-markers{variant}").At("outputs"), options,
            [.. SmallCounts.Groups.Zip(SmallCounts.Batches, (group, batch) => group * options.Blocks + batch % options.Blocks)]);
    }

    private static void AssertMatches(
        JsonNode scran, string effect, Func<int, int, double[]> pairwise, Func<int, EffectSummary> summarise)
    {
        Reference.AssertClose(scran.At($"pair0v1.{effect}").Doubles(), pairwise(0, 1), 1e-6);
        Reference.AssertClose(scran.At($"pair3v2.{effect}").Doubles(), pairwise(3, 2), 1e-6);
        foreach (var group in new[] { 0, 3 })
        {
            var (expected, summary) = (scran.At($"group{group}.{effect}"), summarise(group));
            Reference.AssertClose(expected.At("min").Doubles(), summary.Minimum, 1e-6);
            Reference.AssertClose(expected.At("mean").Doubles(), summary.Mean, 1e-6);
            Reference.AssertClose(expected.At("median").Doubles(), summary.Median, 1e-6);
            Reference.AssertClose(expected.At("max").Doubles(), summary.Maximum, 1e-6);

            // The reference allows any order among effects within 1e-12; without such ties both bounds are the exact rank.
            double[][] comparisons =
                [.. Enumerable.Range(0, 4).Where(other => other != group).Select(other => pairwise(group, other))];
            foreach (var (gene, rank) in expected.At("minRank").Ints().Index())
            {
                var best = comparisons.Min(effects => 1 + effects.Count(other => other > effects[gene] + 1e-12));
                var worst = comparisons.Min(effects => effects.Count(other => other >= effects[gene] - 1e-12));
                Assert.InRange(rank, best, worst);
                Assert.InRange(summary.MinRank[gene], best, worst);
            }
        }
    }
}
