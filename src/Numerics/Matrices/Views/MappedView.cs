namespace ScClust.Numerics.Matrices.Views;

/// <summary>Transforms the values found at some positions of one row or column.</summary>
internal delegate void VectorMap(int index, ReadOnlySpan<int> positions, ReadOnlySpan<double> values, Span<double> results);

/// <summary>An element-wise view. Each reader gets a map of its own for its axis, so a map may keep state.</summary>
internal sealed class MappedView(Matrix parent, bool keepsZeros, Func<Axis, VectorMap> createMap)
    : View((parent.Rows, parent.Columns), parent.IsSparse && keepsZeros, parent.PreferredAxis)
{
    /// <summary>A function of each value's row, its column and itself.</summary>
    public static MappedView Of(Matrix parent, bool keepsZeros, Func<int, int, double, double> value) =>
        new(parent, keepsZeros, axis => (index, positions, values, results) =>
        {
            for (var i = 0; i < values.Length; i++)
                results[i] = axis == Axis.Rows ? value(index, positions[i], values[i]) : value(positions[i], index, values[i]);
        });

    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order) => IsSparse
        ? new StoredValues(parent.Read(axis, extent, order), extent, createMap(axis))
        : new AllValues(parent.Read(axis, extent, order), extent, createMap(axis));

    private sealed class StoredValues(MatrixReader parent, Extent extent, VectorMap map) : SparseReader(extent)
    {
        private double[] _results = [];

        public override SparseVector Sparse(int index)
        {
            var entries = parent.Sparse(index);
            var results = Scratch.Take(ref _results, entries.Count);
            map(index, entries.Indices, entries.Values, results);
            return new(entries.Indices, results);
        }
    }

    private sealed class AllValues(MatrixReader parent, Extent extent, VectorMap map) : DenseReader(extent)
    {
        private readonly double[] _results = new double[extent.Length];

        public override ReadOnlySpan<double> Dense(int index)
        {
            map(index, Extent.Indices, parent.Dense(index), _results);
            return _results;
        }
    }
}
