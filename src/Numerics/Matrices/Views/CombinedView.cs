namespace ScClust.Numerics.Matrices.Views;

/// <summary>An element-wise function of two matrices of one shape.</summary>
internal sealed class CombinedView(Matrix left, Matrix right, Func<double, double, double> function)
    : View((left.Rows, left.Columns), left.IsSparse && right.IsSparse && function(0, 0) == 0, left.PreferredAxis)
{
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        MatrixReader first = left.Read(axis, extent, order), second = right.Read(axis, extent, order);
        return IsSparse ? new StoredValues(first, second, extent, function) : new AllValues(first, second, extent, function);
    }

    private sealed class StoredValues(MatrixReader left, MatrixReader right, Extent extent, Func<double, double, double> function)
        : SparseReader(extent)
    {
        private readonly int[] _indices = new int[extent.Length];
        private readonly double[] _results = new double[extent.Length];

        public override SparseVector Sparse(int index)
        {
            SparseVector a = left.Sparse(index), b = right.Sparse(index);
            var count = 0;
            for (int i = 0, j = 0; i < a.Count || j < b.Count; count++)
            {
                int nextA = i < a.Count ? a.Indices[i] : int.MaxValue, nextB = j < b.Count ? b.Indices[j] : int.MaxValue;
                _indices[count] = Math.Min(nextA, nextB);
                _results[count] = function(nextA <= nextB ? a.Values[i++] : 0, nextB <= nextA ? b.Values[j++] : 0);
            }
            return new(_indices.AsSpan(0, count), _results.AsSpan(0, count));
        }
    }

    private sealed class AllValues(MatrixReader left, MatrixReader right, Extent extent, Func<double, double, double> function)
        : DenseReader(extent)
    {
        private readonly double[] _results = new double[extent.Length];

        public override ReadOnlySpan<double> Dense(int index)
        {
            ReadOnlySpan<double> a = left.Dense(index), b = right.Dense(index);
            for (var i = 0; i < _results.Length; i++) _results[i] = function(a[i], b[i]);
            return _results;
        }
    }
}
