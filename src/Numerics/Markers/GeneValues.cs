using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Markers;

/// <summary>One chunk's non-zero values by gene, at ten bytes each. Zeros follow from the sizes of the groups.</summary>
/// <param name="Cells">The size of each group in this chunk.</param>
/// <param name="Offsets">Where each gene's values start, and then their number.</param>
/// <param name="Values">The values, gene after gene.</param>
/// <param name="Groups">The group of each value's cell.</param>
public sealed record GeneValues(int[] Cells, int[] Offsets, double[] Values, ushort[] Groups)
{
    /// <summary>The number of genes.</summary>
    public int Genes => Offsets.Length - 1;

    /// <summary>Regroups the chosen genes of one chunk.</summary>
    /// <param name="values">Genes by cells, without NaNs.</param>
    /// <param name="genes">The rows to take, in the order wanted; ascending is fastest.</param>
    /// <param name="groups">Each cell's group; a cell with a negative one is skipped.</param>
    /// <param name="groupCount">The number of groups in all chunks together, at most 65,536.</param>
    public static GeneValues Collect(Matrix values, ReadOnlySpan<int> genes, ReadOnlySpan<int> groups, int groupCount)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(groupCount, ushort.MaxValue + 1);
        var members = CellGroups.Members(values.Columns, groups, groupCount);
        var chosen = values.Subset(Axis.Rows, genes);
        var offsets = CountNonZeros(chosen, members.Places);
        var result = new GeneValues(
            [.. Enumerable.Range(0, groupCount).Select(group => members[group].Length)],
            offsets, new double[offsets[^1]], new ushort[offsets[^1]]);

        var next = offsets[..^1];
        var reader = chosen.Read(Axis.Columns, order: members.Places);
        foreach (var cell in members.Places)
        {
            var entries = reader.Sparse(cell);
            if (TensorPrimitives.IsNaNAny(entries.Values))
                throw new ArgumentException(
                    $"Gene {genes[entries.Indices[entries.Values.IndexOf(double.NaN)]]} is NaN in cell {cell}.", nameof(values));
            Scatter(entries, (ushort)groups[cell], next, result.Values, result.Groups);
        }
        return result;
    }

    /// <summary>Copies a block of the genes, so that it can be stored or sent on its own.</summary>
    public GeneValues Slice(int start, int length)
    {
        var offsets = Offsets[start..(start + length + 1)];
        var entries = offsets[0]..offsets[^1];
        return new(Cells, Array.ConvertAll(offsets, offset => offset - offsets[0]), Values[entries], Groups[entries]);
    }

    private static int[] CountNonZeros(Matrix chosen, int[] cells)
    {
        var offsets = new int[chosen.Rows + 1];
        var reader = chosen.Read(Axis.Columns, order: cells);
        foreach (var cell in cells) Count(reader.Sparse(cell), offsets.AsSpan(1));
        for (var gene = 0; gene < chosen.Rows; gene++) offsets[gene + 1] = checked(offsets[gene + 1] + offsets[gene]);
        return offsets;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(SparseVector cell, Span<int> counts)
    {
        for (var i = 0; i < cell.Count; i++)
            if (cell.Values[i] != 0) counts[cell.Indices[i]]++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(SparseVector cell, ushort group, int[] next, double[] values, ushort[] groups)
    {
        for (var i = 0; i < cell.Count; i++)
        {
            if (cell.Values[i] == 0) continue;
            var at = next[cell.Indices[i]]++;
            (values[at], groups[at]) = (cell.Values[i], group);
        }
    }
}
