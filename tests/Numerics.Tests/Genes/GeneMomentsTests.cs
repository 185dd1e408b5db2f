using CsCheck;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Tests.Matrices;

namespace ScClust.Numerics.Tests.Genes;

public class GeneMomentsTests
{
    private static readonly Gen<(int[], int)> LabelsAndSeed = Gen.Int[-1, 3].Array[0, 12].Select(Gen.Int[0, 12]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WholeOrPooledFromGroups_MatchLibscran(bool cut)
    {
        var scran = Reference.Load("scran-variance").At("outputs.unblocked");
        var whole =
            GeneMoments.Merge(SmallCounts.Chunks(cut).Select(cells => GeneMoments.Compute(SmallCounts.LogValues.Cells(cells))));
        foreach (var moments in new[] { whole, ByGroup(cut).Pool([0, 0, 0, 0], 1) })
        {
            Reference.AssertClose(scran.At("means").Doubles(), moments.Means, 1e-8, 1e-8);
            Reference.AssertClose(scran.At("variances").Doubles(), moments.VariancesOf(0), 1e-8, 1e-8);
            Assert.Equal(SmallCounts.Packed.NonZeros, moments.Detected.Sum());
        }
    }

    [Fact]
    public void MergedChunks_EqualTheTwoPassDefinition() => LabelsAndSeed.Sample((groups, seed) =>
    {
        var table = Table.Random(5, groups.Length, seed);
        var border = Math.Min(seed, groups.Length);
        var moments = GeneMoments.Merge(new[] { ..border, border.. }
            .Select(cells => GeneMoments.Compute(table.Packed().Cells(cells), groups.AsSpan(cells), 4)));
        for (var group = 0; group < 4; group++)
            for (var gene = 0; gene < 5; gene++)
            {
                double[] values =
                    [.. Enumerable.Range(0, groups.Length).Where(c => groups[c] == group).Select(c => table.At(gene, c))];
                double n = values.Length, mean = values.Sum() / n;
                var variance = n < 2 ? double.NaN : values.Sum(x => (x - mean) * (x - mean)) / (n - 1);
                Assert.Equal(values.Length, moments.Cells[group]);
                Assert.Equal(values.Count(x => x != 0) / n, moments.DetectedSharesOf(group)[gene]);
                Reference.AssertClose([mean, variance], [moments.MeansOf(group)[gene], moments.VariancesOf(group)[gene]], 1e-10);
            }
    });

    [Fact]
    public void ConstantGene_HasExactlyNoVariance()
    {
        var chunk = GeneMoments.Compute(new DenseMatrix(1, 7, Axis.Rows, [.. Enumerable.Repeat(1e6 + 0.1, 7)]));
        Assert.Equal([0], GeneMoments.Merge([chunk, chunk, chunk]).VariancesOf(0));
    }

    [Fact]
    public void Compute_RefusesLabelsThatDoNotFit()
    {
        var cells = SmallCounts.Matrix.Cells(..2);
        Assert.Contains("only 2 groups", Assert.Throws<ArgumentException>(() => GeneMoments.Compute(cells, [0, 2], 2)).Message);
        Assert.Contains("Expected 2", Assert.Throws<ArgumentException>(() => GeneMoments.Compute(cells, [0], 2)).Message);
    }

    internal static GeneMoments ByGroup(bool cut) => GeneMoments.Merge(SmallCounts.Chunks(cut)
        .Select(cells => GeneMoments.Compute(SmallCounts.LogValues.Cells(cells), SmallCounts.Groups.AsSpan(cells), 4)));
}
