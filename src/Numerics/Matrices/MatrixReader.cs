namespace ScClust.Numerics.Matrices;

/// <summary>
/// Reads the rows or the columns of a matrix. It belongs to one thread, and what it returns is valid until its next read.
/// </summary>
public abstract class MatrixReader
{
    /// <summary>All values of one row or column within the extent.</summary>
    public abstract ReadOnlySpan<double> Dense(int index);

    /// <summary>The stored entries of one row or column within the extent.</summary>
    public abstract SparseVector Sparse(int index);

    private protected static int CheckIndex(int index, int count) => (uint)index < (uint)count
        ? index
        : throw new ArgumentOutOfRangeException(nameof(index), index, $"The index must be at least 0 and below {count}.");
}

/// <summary>The stored entries of a row or column. A stored value may be zero.</summary>
public readonly ref struct SparseVector(ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
{
    /// <summary>Ascending positions in the whole matrix.</summary>
    public ReadOnlySpan<int> Indices { get; } = indices;

    /// <summary>The value at each position.</summary>
    public ReadOnlySpan<double> Values { get; } = values;

    /// <summary>The number of stored entries.</summary>
    public int Count => Indices.Length;
}

/// <summary>A reader that only has to give dense vectors; its sparse reads list every position.</summary>
internal abstract class DenseReader(Extent extent) : MatrixReader
{
    protected Extent Extent { get; } = extent;

    public sealed override SparseVector Sparse(int index) => new(Extent.Indices, Dense(index));
}

/// <summary>A reader that only has to give sparse vectors; its dense reads fill in the zeros.</summary>
internal abstract class SparseReader(Extent extent) : MatrixReader
{
    private double[]? _dense;

    protected Extent Extent { get; } = extent;

    public sealed override ReadOnlySpan<double> Dense(int index)
    {
        var entries = Sparse(index);
        var dense = _dense ??= new double[Extent.Length];
        Array.Clear(dense);
        for (var i = 0; i < entries.Count; i++) dense[Extent.PlaceOf(entries.Indices[i])] = entries.Values[i];
        return dense;
    }
}
