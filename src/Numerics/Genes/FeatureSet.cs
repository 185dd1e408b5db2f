using ScClust.Numerics.Blocks;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Genes;

/// <summary>libscran's ScoreFeatureSet: a cell's mean over the set, as the set's first principal component rebuilds it.</summary>
/// <param name="Genes">The set's rows.</param>
/// <param name="Scaling">Their mean in each block, and what they are multiplied by.</param>
internal sealed record FeatureSet(int[] Genes, GeneScaling Scaling)
{
    /// <param name="genes">The set's rows.</param>
    /// <param name="blocks">The moments of all genes in each block, none of which is empty.</param>
    /// <param name="weights">Of the blocks.</param>
    /// <param name="scale">Whether every gene is to have the same variance.</param>
    public static FeatureSet Of(int[] genes, GeneMoments blocks, BlockWeightOptions weights, bool scale)
    {
        var (own, shares, variances) = (blocks.OfGenes(genes), BlockWeights.Of(blocks.Cells, weights), new double[genes.Length]);
        for (var block = 0; block < own.Groups; block++)
            DoubleVectors.AddScaled(
                variances, shares[block] / own.Cells[block], own.SquaredDeviations.AsSpan(block * genes.Length, genes.Length));
        return new(genes, GeneScaling.Of(own.Means, Array.ConvertAll(variances, Math.Sqrt), new(scale, double.PositiveInfinity)));
    }

    /// <summary>One chunk's share of the fit, from the set's rows alone. The design has the blocks and their weights.</summary>
    public Gram Multiply(Matrix own, Design design) => Gram.Of([ScaledCells.From(own, Scaling, design)]);

    /// <summary>The score, and each gene's weight in the component.</summary>
    public (LinearScore Score, double[] Weights) Fit(Gram gram)
    {
        var factors = Scaling.Factors;
        var weights = factors.Any(factor => factor > 0)
            ? PrincipalComponents.Fit(gram, new(MaxComponents: 1, MinComponents: 1, Tolerance: 1e-6)).Rotation
            : new double[Genes.Length];
        var slope = weights.Zip(factors, (weight, factor) => factor > 0 ? weight / factor : 0).Average();
        double[] coefficients = [.. weights.Zip(factors, (weight, factor) => slope * weight * factor)];
        var levels = Scaling.Effects.Chunk(Genes.Length)
            .Select(means => means.Average() - DoubleVectors.Dot(means, coefficients));
        return (new(Genes, coefficients, [.. levels]), weights);
    }
}
