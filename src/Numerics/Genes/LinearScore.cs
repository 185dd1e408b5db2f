using System.Runtime.CompilerServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Genes;

/// <summary>A cell's score as a weighted sum of some of its values, plus a level for its block.</summary>
/// <param name="Genes">In any order, and a gene may stand twice.</param>
/// <param name="Coefficients">One for each of them.</param>
/// <param name="Levels">One for each block; empty for none.</param>
internal sealed record LinearScore(int[] Genes, double[] Coefficients, double[] Levels)
{
    /// <summary>Each score of each cell, from one read. Blocks may be left empty if no score has levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Of(IReadOnlyList<LinearScore> scores, Matrix values, int[] blocks)
    {
        var byGene = Buckets.Of(Arrays.Concat(scores.Select(score => score.Genes)), values.Rows);
        var terms = byGene.Arrange<(int Score, double Coefficient)>(
            [.. scores.SelectMany((score, at) => score.Coefficients.Select(coefficient => (at, coefficient)))]);
        double[][] results = [.. scores.Select(_ => new double[values.Columns])];
        var (reader, sums) = (values.Read(Axis.Columns), new double[scores.Count]);
        for (var cell = 0; cell < values.Columns; cell++)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++)
                for (var term = byGene.Offsets[entries.Indices[i]]; term < byGene.Offsets[entries.Indices[i] + 1]; term++)
                    sums[terms[term].Score] += terms[term].Coefficient * entries.Values[i];
            for (var at = 0; at < sums.Length; at++)
                (results[at][cell], sums[at]) = (sums[at] + (scores[at].Levels is [] ? 0 : scores[at].Levels[blocks[cell]]), 0);
        }
        return results;
    }
}
