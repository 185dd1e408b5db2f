using ScClust.Numerics.Blocks;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Regression;

/// <summary>
/// What is taken off each gene before cells are compared: a level for each block of cells, and a slope for each covariate.
/// Together these are the terms. A table of effects has a row of genes for each term, blocks first.
/// </summary>
/// <param name="Blocks">The number of levels, at least 1.</param>
/// <param name="BlockOf">Each cell's block.</param>
/// <param name="Covariates">Covariates per cell.</param>
/// <param name="Values">The covariates, cell after cell.</param>
/// <param name="Weights">How much each cell counts in a fit; empty if all count once.</param>
public sealed record Design(int Blocks, int[] BlockOf, int Covariates, double[] Values, double[] Weights)
{
    /// <summary>The number of cells.</summary>
    public int Cells => BlockOf.Length;

    /// <summary>The number of blocks and covariates.</summary>
    public int Terms => Blocks + Covariates;

    /// <summary>One level for all cells: the gene's mean.</summary>
    public static Design Mean(int cells) => new(1, new int[cells], 0, [], []);

    /// <summary>A level for each block. Labels count from 0.</summary>
    public static Design OfBlocks(int[] blocks) => blocks.Any(block => block < 0)
        ? throw new ArgumentException("Every cell needs a block of 0 or more.", nameof(blocks))
        : new(blocks.DefaultIfEmpty().Max() + 1, blocks, 0, [], []);

    /// <summary>The same with these covariates, each a finite value for every cell.</summary>
    public Design With(IReadOnlyList<double[]> covariates) =>
        covariates.All(own => own.Length == Cells && own.All(double.IsFinite))
            ? this with
            {
                Covariates = covariates.Count,
                Values = [.. Enumerable.Range(0, Cells).SelectMany(cell => covariates.Select(own => own[cell]))],
            }
            : throw new ArgumentException(
                $"Each covariate needs a finite value for each of the {Cells} cells.", nameof(covariates));

    /// <summary>The same with each block's weight shared among its cells. A cell in no block (negative) has none.</summary>
    public Design Weighing(int[] blocks, BlockWeightOptions options)
    {
        var sizes = Array.ConvertAll(BlockMembers.Of(blocks, Cells), cells => cells.Length);
        var weights = BlockWeights.Of(sizes, options);
        return this with { Weights = Array.ConvertAll(blocks, block => block < 0 ? 0 : weights[block] / sizes[block]) };
    }

    /// <summary>The design of the given cells.</summary>
    public Design Subset(ReadOnlySpan<int> cells) => new(
        Blocks, Arrays.Gather<int>(BlockOf, cells), Covariates,
        Covariates == 0 ? [] : new Observations(Covariates, Values).Subset(cells).Values,
        Weights is [] ? [] : Arrays.Gather<double>(Weights, cells));

    internal double WeightOf(int cell) => Weights is [] ? 1 : Weights[cell];

    /// <summary>The terms that are not zero for a cell: its block at place 0, then the covariates.</summary>
    internal (int Term, double Value) TermOf(int cell, int place) =>
        place == 0 ? (BlockOf[cell], 1) : (Blocks + place - 1, Values[cell * Covariates + place - 1]);

    /// <summary>What a table of effects predicts for a cell.</summary>
    internal void Predict(int cell, double[] effects, Span<double> fitted)
    {
        effects.AsSpan(BlockOf[cell] * fitted.Length, fitted.Length).CopyTo(fitted);
        for (var place = 1; place <= Covariates; place++)
        {
            var (term, value) = TermOf(cell, place);
            DoubleVectors.AddScaled(fitted, value, effects.AsSpan(term * fitted.Length, fitted.Length));
        }
    }
}
