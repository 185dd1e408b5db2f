using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Matrices;

/// <summary>
/// Delayed operations: nothing is computed or copied until it is read. An element-wise view is sparse if its inputs are and
/// its function sends zero to zero. Functions must be pure, as any number of readers may call them at once.
/// </summary>
public static class MatrixViews
{
    /// <summary>The given rows or columns, in any order, repeats allowed.</summary>
    public static Matrix Subset(this Matrix matrix, Axis axis, ReadOnlySpan<int> indices)
    {
        var picks = indices.ToArray();
        matrix.CheckIndices(axis, picks, nameof(indices));
        return picks.Length == matrix.Count(axis) && CompressedLayout.Ascends(indices)
            ? matrix
            : new SubsetView(matrix, axis, picks);
    }

    /// <summary>The rows, or the columns, of each part in turn.</summary>
    public static Matrix Bind(this IReadOnlyList<Matrix> parts, Axis axis)
    {
        ArgumentOutOfRangeException.ThrowIfZero(parts.Count);
        if (parts.Any(part => part.Count(axis.Other()) != parts[0].Count(axis.Other())))
            throw new ArgumentException($"All parts must have the same number of {axis.Other().Name()}.", nameof(parts));
        return parts.Count == 1 ? parts[0] : new BoundView([.. parts], axis);
    }

    /// <summary>Rows as columns and columns as rows.</summary>
    public static Matrix Transpose(this Matrix matrix) => new TransposedView(matrix);

    /// <summary>A function of each value.</summary>
    public static Matrix Map(this Matrix matrix, Func<double, double> function) =>
        new MappedView(matrix, keepsZeros: function(0) == 0, _ => (_, _, values, results) =>
        {
            for (var i = 0; i < values.Length; i++) results[i] = function(values[i]);
        });

    /// <summary>A function of each value and a scalar.</summary>
    public static Matrix Combine(this Matrix matrix, double scalar, Func<double, double, double> function) =>
        matrix.Map(value => function(value, scalar));

    /// <summary>A function of each value and the operand of its row, or of its column.</summary>
    public static Matrix Combine(
        this Matrix matrix, Axis axis, ReadOnlySpan<double> operands, Func<double, double, double> function)
    {
        if (operands.Length != matrix.Count(axis))
            throw new ArgumentException(
                $"There are {operands.Length} operands for {matrix.Count(axis)} {axis.Name()}.", nameof(operands));
        var own = operands.ToArray();
        var keepsZeros = own.All(operand => function(0, operand) == 0);
        return new MappedView(matrix, keepsZeros, read => (index, positions, values, results) =>
        {
            for (var i = 0; i < values.Length; i++) results[i] = function(values[i], own[read == axis ? index : positions[i]]);
        });
    }

    /// <summary>A function of each value and the one at the same place in a second matrix.</summary>
    public static Matrix Combine(this Matrix matrix, Matrix other, Func<double, double, double> function) =>
        (matrix.Rows, matrix.Columns) == (other.Rows, other.Columns)
            ? new CombinedView(matrix, other, function)
            : throw new ArgumentException(
                $"The shapes differ: {matrix.Rows} by {matrix.Columns} and {other.Rows} by {other.Columns}.", nameof(other));
}
