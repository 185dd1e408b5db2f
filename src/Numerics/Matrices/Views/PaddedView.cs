namespace ScClust.Numerics.Matrices.Views;

/// <summary>The same values, but the given rows store their zeros too, so that a sparse map may change them.</summary>
internal sealed class PaddedView(Matrix parent, bool[] padded)
    : View((parent.Rows, parent.Columns), parent.IsSparse, parent.PreferredAxis)
{
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order) => axis == Axis.Rows
        ? new RowReader(parent.Read(axis, extent, order), extent, padded)
        : new ColumnReader(parent.Read(axis, extent, order), extent, [.. extent.Indices.ToArray().Where(row => padded[row])]);

    private sealed class RowReader(MatrixReader parent, Extent extent, bool[] padded) : SparseReader(extent)
    {
        public override SparseVector Sparse(int index) =>
            padded[CheckIndex(index, padded.Length)] ? new(Extent.Indices, parent.Dense(index)) : parent.Sparse(index);
    }

    private sealed class ColumnReader(MatrixReader parent, Extent extent, int[] padded) : SparseReader(extent)
    {
        private readonly int[] _rows = new int[extent.Length];
        private readonly double[] _values = new double[extent.Length];

        public override SparseVector Sparse(int index)
        {
            var entries = parent.Sparse(index);
            var (count, next) = (0, 0);
            for (var i = 0; i <= entries.Count; i++)
            {
                var row = i < entries.Count ? entries.Indices[i] : int.MaxValue;
                for (; next < padded.Length && padded[next] <= row; next++)
                    if (padded[next] < row) (_rows[count], _values[count++]) = (padded[next], 0);
                if (i < entries.Count) (_rows[count], _values[count++]) = (row, entries.Values[i]);
            }
            return new(_rows.AsSpan(0, count), _values.AsSpan(0, count));
        }
    }
}
