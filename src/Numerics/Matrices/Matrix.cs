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

    /// <summary>The number of rows or of columns.</summary>
    public int Count(Axis axis) => axis == Axis.Rows ? Rows : Columns;

    /// <summary>Opens a reader of rows or of columns.</summary>
    /// <param name="axis">Whether each read gives a row or a column.</param>
    /// <param name="extent">The part of each row or column to give; all of it by default.</param>
    /// <param name="order">
    /// The rows or columns that will be asked for, in turn, so that a cache can plan ahead. Straying from it costs only time.
    /// </param>
    public MatrixReader Read(Axis axis, Extent? extent = null, IReadOnlyList<int>? order = null)
    {
        var length = Count(axis.Other());
        if (extent?.End > length)
            throw new ArgumentException($"The extent ends at {extent.End}, beyond the length of {length}.", nameof(extent));
        if (order is not null) CheckIndices(axis, order, nameof(order));
        return Open(axis, extent ?? Extent.Block(0, length), order);
    }

    /// <summary>Opens a reader; <see cref="Read"/> has checked the arguments.</summary>
    protected abstract MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order);

    internal void CheckIndices(Axis axis, IReadOnlyList<int> indices, string parameter)
    {
        var count = Count(axis);
        foreach (var index in indices)
            if ((uint)index >= (uint)count)
                throw new ArgumentException($"Index {index} is outside the matrix's {count} {axis.Name()}.", parameter);
    }
}

internal static class Axes
{
    public static Axis Other(this Axis axis) => axis == Axis.Rows ? Axis.Columns : Axis.Rows;

    /// <summary>The shape with <paramref name="count"/> vectors along the axis, each of the given length.</summary>
    public static (int Rows, int Columns) Shape(this Axis axis, int count, int length) =>
        axis == Axis.Rows ? (count, length) : (length, count);

    public static string Name(this Axis axis) => axis == Axis.Rows ? "rows" : "columns";
}
