using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Members;

/// <summary>What one cell holds of a gene, and what that adds to a sum over two cells.</summary>
internal interface IGeneEntry<T> where T : struct, IGeneEntry<T>
{
    double With(in T other);
}

/// <summary>Sums for all pairs of sparse cells, at the cost of the genes that both have.</summary>
internal static class SharedGenes
{
    /// <summary>The dot products of the cells, whose stored values are first transformed.</summary>
    public static DistanceMatrix Products(Matrix cells, Func<SparseVector, double[]> transform) =>
        Sums(cells, (_, cell) => Array.ConvertAll(transform(cell), value => new Factor(value)));

    /// <param name="cells">Genes by cells.</param>
    /// <param name="entriesOf">Gives an entry for each stored value of a cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DistanceMatrix Sums<T>(Matrix cells, Func<int, SparseVector, T[]> entriesOf) where T : struct, IGeneEntry<T>
    {
        var (reader, next) = (cells.Read(Axis.Columns), new int[cells.Rows + 1]);
        for (var cell = 0; cell < cells.Columns; cell++)
            foreach (var gene in reader.Sparse(cell).Indices) next[gene + 1]++;
        for (var gene = 0; gene < cells.Rows; gene++) next[gene + 1] += next[gene];

        var (ends, owners, entries) = (next[..], new int[next[^1]], new T[next[^1]]);
        for (var cell = 0; cell < cells.Columns; cell++)
        {
            var stored = reader.Sparse(cell);
            var own = entriesOf(cell, stored);
            for (var i = 0; i < own.Length; i++)
            {
                var at = ends[stored.Indices[i]]++;
                (owners[at], entries[at]) = (cell, own[i]);
            }
        }

        var (sums, row) = (DistanceMatrix.Allocate(cells.Columns), new double[cells.Columns]);
        for (var cell = 0; cell < cells.Columns; cell++)
        {
            foreach (var gene in reader.Sparse(cell).Indices)
            {
                var own = entries[next[gene]++];
                var later = entries.AsSpan(next[gene]..ends[gene]);
                var others = owners.AsSpan(next[gene], later.Length);
                for (var i = 0; i < later.Length; i++) row[others[i]] += own.With(later[i]);
            }
            row.AsSpan(cell + 1).CopyTo(sums.After(cell));
            Array.Clear(row);
        }
        return sums;
    }

    /// <summary>Replaces each pair's sum by a function of both cells and the sum.</summary>
    public static DistanceMatrix Finish(this DistanceMatrix sums, Func<int, int, double, double> distance)
    {
        for (int first = 0, at = 0; first < sums.Count; first++)
            for (var second = first + 1; second < sums.Count; second++, at++)
                sums.Values[at] = distance(first, second, sums.Values[at]);
        return sums;
    }

    /// <summary>Something of each cell's stored values.</summary>
    public static T[] EachCell<T>(this Matrix cells, Func<int, SparseVector, T> measure)
    {
        var reader = cells.Read(Axis.Columns);
        return [.. Enumerable.Range(0, cells.Columns).Select(cell => measure(cell, reader.Sparse(cell)))];
    }

    private readonly record struct Factor(double Value) : IGeneEntry<Factor>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double With(in Factor other) => Value * other.Value;
    }
}
