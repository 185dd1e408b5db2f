namespace ScClust.Numerics.Matrices.Views;

internal sealed class TransposedView(Matrix parent)
    : View((parent.Columns, parent.Rows), parent.IsSparse, parent.PreferredAxis.Other())
{
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order) =>
        parent.Read(axis.Other(), extent, order);
}
