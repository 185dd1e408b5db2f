namespace ScClust.Numerics.Matrices;

/// <summary>A matrix that stores every value, row after row or column after column.</summary>
public sealed class DenseMatrix : Matrix
{
    private readonly double[] _values;

    /// <summary>Wraps <paramref name="values"/>, which must not change afterwards.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="major">Whether each row or each column is contiguous.</param>
    /// <param name="values">All values.</param>
    public DenseMatrix(int rows, int columns, Axis major, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        if (values.Length != (long)rows * columns)
            throw new ArgumentException($"{values.Length} values do not fill {rows} rows by {columns} columns.", nameof(values));
        (Rows, Columns, PreferredAxis, _values) = (rows, columns, major, values);
    }

    /// <inheritdoc/>
    public override int Rows { get; }

    /// <inheritdoc/>
    public override int Columns { get; }

    /// <inheritdoc/>
    public override bool IsSparse => false;

    /// <inheritdoc/>
    public override Axis PreferredAxis { get; }

    /// <inheritdoc/>
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        var length = Count(PreferredAxis.Other());
        return axis == PreferredAxis
            ? new Reader(_values, Count(axis), extent, vectorStep: length, valueStep: 1)
            : new Reader(_values, Count(axis), extent, vectorStep: 1, valueStep: length);
    }

    private sealed class Reader(double[] values, int count, Extent extent, int vectorStep, int valueStep) : DenseReader(extent)
    {
        private double[]? _gathered;

        public override ReadOnlySpan<double> Dense(int index)
        {
            var start = CheckIndex(index, count) * vectorStep;
            if (Extent.Length == 0) return [];
            if (valueStep == 1 && Extent.IsBlock) return values.AsSpan(start + Extent.Start, Extent.Length);

            var gathered = _gathered ??= new double[Extent.Length];
            var indices = Extent.Indices;
            for (var i = 0; i < gathered.Length; i++) gathered[i] = values[start + indices[i] * valueStep];
            return gathered;
        }
    }
}
