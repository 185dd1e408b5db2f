using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Pca;

/// <summary>Inputs as plain arrays, one per cell, so that the tests depend on no other step.</summary>
internal static class PcaInputs
{
    /// <summary>Standardises all cells alike, in pieces that end at the cuts and at the last cell.</summary>
    public static ScaledCells[] Scale(double[][] cells, ScalingOptions options, params int[] cuts)
    {
        var genes = Enumerable.Range(0, cells[0].Length).ToList();
        double[] means = [.. genes.Select(gene => cells.Average(cell => cell[gene]))];
        double[] deviations =
            [.. genes.Select(gene => Math.Sqrt(cells.Sum(cell => Square(cell[gene] - means[gene])) / (cells.Length - 1)))];
        return [.. cuts.Prepend(0).Zip(cuts.Append(cells.Length), (start, end) => ScaledCells.From(
            new DenseMatrix(genes.Count, end - start, Axis.Columns, Arrays.Concat(cells[start..end])), means, deviations,
                options))];
    }

    public static PcaModel Fit(ScaledCells[] pieces, bool throughGram, PcaOptions options) => throughGram
        ? PrincipalComponents.Fit(Gram.Merge(pieces.Chunk(2).Select(Gram.Of)), options)
        : PrincipalComponents.Fit(pieces, options);

    /// <summary>Sparse log-like values. Cell c is of type c % types, and each type detects its own 20 genes more often.</summary>
    public static double[][] Sparse(int cells, int genes, int types)
    {
        var random = new SeededRandom(0, "sparse cells");
        double Share(int cell, int gene) => types > 1 && gene / 20 == cell % types ? 0.7 : 0.02 + 0.03 * (gene % 10);
        return [.. Enumerable.Range(0, cells).Select(cell => Enumerable.Range(0, genes)
            .Select(gene => random.NextDouble() < Share(cell, gene) ? 1 + random.NextDouble() : 0).ToArray())];
    }

    private static double Square(double value) => value * value;
}
