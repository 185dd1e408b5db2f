namespace ScClust.Numerics.Matrices;

/// <summary>Reads the rows or the columns of a matrix. It belongs to one thread, and what it returns is valid until its next read.</summary>
public abstract class MatrixReader
{
    /// <summary>All values of one row or column.</summary>
    public abstract ReadOnlySpan<double> Dense(int index);

    /// <summary>The stored entries of one row or column.</summary>
    public abstract SparseVector Sparse(int index);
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
