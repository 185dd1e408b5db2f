namespace ScClust.Numerics.Matrices.Views;

/// <summary>Points as the columns of a matrix.</summary>
internal sealed class PointColumns(Points points) : View((points.Dimensions, points.Count), sparse: false, Axis.Columns)
{
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order) => new Reader(points, axis, extent);

    private sealed class Reader(Points points, Axis axis, Extent extent) : DenseReader(extent)
    {
        private readonly double[] _values = new double[extent.Length];

        public override ReadOnlySpan<double> Dense(int index)
        {
            var (start, step) = axis == Axis.Columns
                ? (CheckIndex(index, points.Count) * points.Dimensions, 1)
                : (CheckIndex(index, points.Dimensions), points.Dimensions);
            var places = Extent.Indices;
            for (var i = 0; i < places.Length; i++) _values[i] = points.Values[start + places[i] * step];
            return _values;
        }
    }
}
