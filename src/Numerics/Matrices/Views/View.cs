namespace ScClust.Numerics.Matrices.Views;

/// <summary>A matrix defined by others, whose traits are settled when it is made.</summary>
internal abstract class View((int Rows, int Columns) shape, bool sparse, Axis preferred) : Matrix
{
    public sealed override int Rows => shape.Rows;

    public sealed override int Columns => shape.Columns;

    public sealed override bool IsSparse => sparse;

    public sealed override Axis PreferredAxis => preferred;
}
