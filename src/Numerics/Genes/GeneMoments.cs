using System.Runtime.CompilerServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Genes;

/// <summary>The moments of each gene within each group of cells. Arrays run by group, then by gene.</summary>
/// <param name="Genes">The number of genes.</param>
/// <param name="Cells">The size of each group.</param>
/// <param name="Means">The mean; NaN in an empty group.</param>
/// <param name="SquaredDeviations">The sum of squared deviations from the mean.</param>
/// <param name="Detected">The number of cells whose value is not zero.</param>
public sealed record GeneMoments(int Genes, int[] Cells, double[] Means, double[] SquaredDeviations, int[] Detected)
{
    /// <summary>The number of groups.</summary>
    public int Groups => Cells.Length;

    /// <summary>The moments of a chunk, all of its cells forming one group.</summary>
    public static GeneMoments Compute(Matrix values) => Compute(values, new int[values.Columns], 1);

    /// <summary>The moments of a chunk, from one read.</summary>
    /// <param name="values">Genes by cells.</param>
    /// <param name="groups">Each cell's group; a cell with a negative one is skipped.</param>
    /// <param name="groupCount">The number of groups in all chunks together.</param>
    public static GeneMoments Compute(Matrix values, ReadOnlySpan<int> groups, int groupCount)
    {
        // One group at a time, so that only one accumulator per gene has to stay in the cache.
        var members = CellGroups.Members(values.Columns, groups, groupCount);
        var reader = values.Read(Axis.Columns, order: members.Places);
        var moments = Empty(values.Rows, groupCount);
        var nonZeros = new Running[values.Rows];
        for (var group = 0; group < groupCount; group++)
        {
            var cells = moments.Cells[group] = members[group].Length;
            if (cells == 0) continue;
            foreach (var cell in members[group]) Accumulate(reader.Sparse(cell), nonZeros);
            for (int gene = 0, at = group * nonZeros.Length; gene < nonZeros.Length; gene++, at++)
            {
                var own = nonZeros[gene];
                (_, moments.Means[at], moments.SquaredDeviations[at]) = own.Join(new(cells - own.Count, 0, 0));
                moments.Detected[at] = (int)own.Count;
            }
            Array.Clear(nonZeros);
        }
        return moments;
    }

    /// <summary>Merges chunks one at a time. The last bits depend on their order, so give them in chunk order.</summary>
    public static GeneMoments Merge(IEnumerable<GeneMoments> chunks)
    {
        GeneMoments? merged = null;
        foreach (var chunk in chunks)
        {
            merged ??= Empty(chunk.Genes, chunk.Groups);
            if ((chunk.Genes, chunk.Groups) != (merged.Genes, merged.Groups))
                throw new ArgumentException("All chunks must have the same genes and groups.", nameof(chunks));
            for (var group = 0; group < chunk.Groups; group++) merged.Absorb(group, chunk, group);
        }
        return merged ?? throw new ArgumentException("There must be at least one chunk.", nameof(chunks));
    }

    /// <summary>Pools groups into larger ones without reading the cells again.</summary>
    /// <param name="groups">The new group of each present one; a negative drops it.</param>
    /// <param name="groupCount">The number of new groups.</param>
    public GeneMoments Pool(ReadOnlySpan<int> groups, int groupCount)
    {
        var members = CellGroups.Members(Groups, groups, groupCount);
        var pooled = Empty(Genes, groupCount);
        foreach (var group in members.Places) pooled.Absorb(groups[group], this, group);
        return pooled;
    }

    /// <summary>The moments of the given genes alone.</summary>
    public GeneMoments OfGenes(int[] genes)
    {
        int[] places = [.. Enumerable.Range(0, Groups).SelectMany(group => genes.Select(gene => group * Genes + gene))];
        return new(
            genes.Length, Cells, Arrays.Gather<double>(Means, places), Arrays.Gather<double>(SquaredDeviations, places),
            Arrays.Gather<int>(Detected, places));
    }

    /// <summary>Each gene's mean in a group.</summary>
    public ReadOnlySpan<double> MeansOf(int group) => Means.AsSpan(group * Genes, Genes);

    /// <summary>Each gene's variance in a group, with divisor n - 1; NaN for fewer than two cells.</summary>
    public double[] VariancesOf(int group)
    {
        var divisor = Cells[group] < 2 ? double.NaN : Cells[group] - 1;
        return Array.ConvertAll(SquaredDeviations[(group * Genes)..((group + 1) * Genes)], squares => squares / divisor);
    }

    /// <summary>The share of a group's cells in which each gene is detected; NaN for an empty group.</summary>
    public double[] DetectedSharesOf(int group) =>
        Array.ConvertAll(Detected[(group * Genes)..((group + 1) * Genes)], detected => (double)detected / Cells[group]);

    private static GeneMoments Empty(int genes, int groups)
    {
        var size = checked(genes * groups);
        var empty = new GeneMoments(genes, new int[groups], new double[size], new double[size], new int[size]);
        Array.Fill(empty.Means, double.NaN);
        return empty;
    }

    // Welford's update: unlike a sum of squares, it gives a constant gene a variance of exactly 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(SparseVector cell, Span<Running> nonZeros)
    {
        var genes = cell.Indices;
        var values = cell.Values[..genes.Length];
        for (var i = 0; i < genes.Length; i++)
        {
            var value = values[i];
            if (value == 0) continue;
            ref var gene = ref nonZeros[genes[i]];
            double count = gene.Count + 1, step = value - gene.Mean, mean = gene.Mean + step / count;
            (gene.Count, gene.Mean) = (count, mean);
            gene.Squares += step * (value - mean);
        }
    }

    private void Absorb(int group, GeneMoments other, int otherGroup)
    {
        if (other.Cells[otherGroup] == 0) return;
        for (int gene = 0, at = group * Genes, from = otherGroup * Genes; gene < Genes; gene++, at++, from++)
        {
            (_, Means[at], SquaredDeviations[at]) = new Running(Cells[group], Means[at], SquaredDeviations[at])
                .Join(new(other.Cells[otherGroup], other.Means[from], other.SquaredDeviations[from]));
            Detected[at] += other.Detected[from];
        }
        Cells[group] = checked(Cells[group] + other.Cells[otherGroup]);
    }

    internal record struct Running(double Count, double Mean, double Squares)
    {
        /// <summary>The pairwise update of Chan, Golub and LeVeque.</summary>
        public readonly Running Join(Running other)
        {
            if (Count == 0) return other;
            double count = Count + other.Count, step = other.Mean - Mean, shift = step * (other.Count / count);
            return new(count, Mean + shift, Squares + other.Squares + step * shift * Count);
        }
    }
}
