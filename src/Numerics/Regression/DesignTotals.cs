using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Regression;

/// <summary>The weighted sums that regress every gene on a <see cref="Design"/>. They add up over cells.</summary>
/// <param name="Terms">The number of terms.</param>
/// <param name="Cells">The number of cells, then the sum of their weights, then of the weights' squares.</param>
/// <param name="Cross">The products of each two terms.</param>
/// <param name="Sums">The products of each term with each gene.</param>
/// <param name="Squares">Each gene's squares.</param>
public sealed record DesignTotals(int Terms, double[] Cells, double[] Cross, double[] Sums, double[] Squares)
{
    /// <summary>The number of genes.</summary>
    public int Genes => Squares.Length;

    /// <summary>The totals of one chunk, at a cost proportional to its non-zeros times the covariates.</summary>
    public static DesignTotals Of(Matrix values, Design design)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(design.Cells, values.Columns);
        var (totals, reader) =
            (Empty(design.Terms, values.Rows), values.Read(Axis.Columns, order: Arrays.Sequence(values.Columns)));
        for (var cell = 0; cell < design.Cells; cell++)
        {
            var entries = reader.Sparse(cell);
            totals.Add(design, cell, entries.Indices, entries.Values);
        }
        return totals;
    }

    /// <summary>Adds chunks in the order given, on which the last bits depend.</summary>
    public static DesignTotals Merge(IEnumerable<DesignTotals> chunks)
    {
        DesignTotals? merged = null;
        foreach (var chunk in chunks)
        {
            merged ??= Empty(chunk.Terms, chunk.Genes);
            if ((chunk.Terms, chunk.Genes) != (merged.Terms, merged.Genes))
                throw new ArgumentException("All chunks must have the same terms and genes.", nameof(chunks));
            DoubleVectors.AddScaled(merged.Cells, 1, chunk.Cells);
            DoubleVectors.AddScaled(merged.Cross, 1, chunk.Cross);
            DoubleVectors.AddScaled(merged.Sums, 1, chunk.Sums);
            DoubleVectors.AddScaled(merged.Squares, 1, chunk.Squares);
        }
        return merged ?? throw new ArgumentException("There must be at least one chunk.", nameof(chunks));
    }

    /// <summary>The least-squares effects. A term that the earlier ones determine, or an empty block, gets none.</summary>
    public double[] Effects() => Cholesky.SolveLeastSquares(Cross, Sums, Terms);

    /// <summary>Each gene's weighted squares about its least-squares effects, over the cells less one.</summary>
    public double[] ResidualVariances(double[] effects)
    {
        var rest = Squares[..];
        for (var at = 0; at < Sums.Length; at++) rest[at % Genes] -= effects[at] * Sums[at];

        // What is left of a gene that the terms explain is rounding error, which scaling would blow up.
        return [.. rest.Zip(Squares, (own, all) => own > 1e-11 * all ? own / (Cells[0] - 1) : 0)];
    }

    internal static DesignTotals Empty(int terms, int genes) =>
        new(terms, new double[3], new double[terms * terms], new double[terms * genes], new double[genes]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Add<TIndex, TValue>(Design design, int cell, ReadOnlySpan<TIndex> genes, ReadOnlySpan<TValue> values)
        where TIndex : IBinaryInteger<TIndex> where TValue : INumberBase<TValue>
    {
        var (weight, squares) = (design.WeightOf(cell), Squares);
        (Cells[0], Cells[1], Cells[2]) = (Cells[0] + 1, Cells[1] + weight, Cells[2] + weight * weight);
        for (var place = 0; place <= design.Covariates; place++)
        {
            var (term, factor) = design.TermOf(cell, place);
            factor *= weight;
            for (var other = 0; other <= design.Covariates; other++)
            {
                var (second, value) = design.TermOf(cell, other);
                Cross[term * Terms + second] += factor * value;
            }
            var sums = Sums.AsSpan(term * Genes, Genes);
            for (var i = 0; i < genes.Length; i++)
            {
                var (gene, value) = (int.CreateTruncating(genes[i]), double.CreateTruncating(values[i]));
                sums[gene] += factor * value;
                if (place == 0) squares[gene] += factor * value * value;
            }
        }
    }
}
