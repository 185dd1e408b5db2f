using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;

namespace ScClust.Numerics.Tests.Normalisation;

public class LogNormalisationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LibraryFactors_MatchLibscran(bool cut)
    {
        var scran = Reference.Load("scran-size-factors").At("outputs");
        var factors = SizeFactors.Centre(SmallCounts.Totals);
        Reference.AssertClose(scran.At("library").Doubles(), factors, 1e-8, 1e-8);
        Reference.AssertClose(
            scran.At("logNormCell0").Doubles(), Vectors(Normalise(cut, factors, 2), Axis.Columns)[0], 1e-8, 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TargetTotalAndNaturalLogs_MatchSeurat(bool cut)
    {
        var seurat = Reference.Load("seurat-normalise").At("outputs.logNormalize");
        var values = Normalise(cut, SizeFactors.ToTarget(SmallCounts.Totals, 10_000), Math.E);
        double[][] cells = Vectors(values, Axis.Columns), genes = Vectors(values, Axis.Rows);
        Assert.True(values.IsSparse);
        Reference.AssertClose(seurat.At("cell0").Doubles(), cells[0], 1e-8, 1e-8);
        Reference.AssertClose(seurat.At("cell10").Doubles(), cells[10], 1e-8, 1e-8);
        Reference.AssertClose(seurat.At("cellSums").Doubles(), [.. cells.Select(cell => cell.Sum())], 1e-8, 1e-8);
        Reference.AssertClose(seurat.At("geneSums").Doubles(), [.. genes.Select(gene => gene.Sum())], 1e-8, 1e-8);
    }

    [Fact]
    public void Centre_AveragesOnlyFinitePositiveFactors()
    {
        Assert.Equal([0.5, 0, 1.5, double.NaN], SizeFactors.Centre([2, 0, 6, double.NaN]));
        Assert.Equal([0, 0], SizeFactors.Centre([0, 0]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Apply_NamesTheCellWithAnUnusableFactor(double factor) => Assert.Contains(
        "cell 1", Assert.Throws<ArgumentException>(
            () => LogNormalisation.Apply(SmallCounts.Matrix.Cells(..2), [1, factor], new())).Message);

    private static Matrix Normalise(bool cut, double[] factors, double logBase) => SmallCounts.Chunks(cut)
        .Select(cells => LogNormalisation.Apply(SmallCounts.Matrix.Cells(cells), factors.AsSpan(cells), new(logBase)))
        .ToList().Bind(Axis.Columns);

    private static double[][] Vectors(Matrix matrix, Axis axis)
    {
        var reader = matrix.Read(axis);
        return [.. Enumerable.Range(0, matrix.Count(axis)).Select(index => reader.Dense(index).ToArray())];
    }
}
