namespace ScClust.Numerics.Matrices;

/// <summary>The direction in which a matrix is read.</summary>
public enum Axis
{
    /// <summary>One row (a gene) at a time.</summary>
    Rows,

    /// <summary>One column (a cell) at a time.</summary>
    Columns,
}

/// <summary>
/// A read-only matrix with genes in rows and cells in columns. It hides its storage, never changes and may be shared
/// between threads. Every form serves every kind of read; only the speed differs.
/// </summary>
public abstract class Matrix
{
    /// <summary>The number of rows.</summary>
    public abstract int Rows { get; }

    /// <summary>The number of columns.</summary>
    public abstract int Columns { get; }

    /// <summary>Whether sparse reads skip the zeros.</summary>
    public abstract bool IsSparse { get; }

    /// <summary>The cheaper direction to read.</summary>
    public abstract Axis PreferredAxis { get; }

    /// <summary>Opens a reader of whole rows or whole columns.</summary>
    public abstract MatrixReader Read(Axis axis);
}
