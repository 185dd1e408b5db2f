namespace ScClust.Numerics.Matrices.Views;

/// <summary>Parts end to end. It is sparse, or prefers columns, if that holds for at least half of its elements.</summary>
internal sealed class BoundView(Matrix[] parts, Axis along) : View(
    along.Shape(parts.Sum(part => part.Count(along)), parts[0].Count(along.Other())),
    Mostly(parts, along, part => part.IsSparse),
    Mostly(parts, along, part => part.PreferredAxis == Axis.Columns) ? Axis.Columns : Axis.Rows)
{
    private readonly Borders _borders = new([.. parts.Select(part => part.Count(along))]);

    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        if (axis != along)
            return new JoiningReader(Count(axis), _borders, extent, (part, own) => parts[part].Read(axis, own, order));

        var orders = order is null ? null : _borders.Split(order);
        var readers = new MatrixReader?[parts.Length];
        return new RoutingReader(_borders, (_, part) => readers[part] ??= parts[part].Read(axis, extent, orders?[part]));
    }

    private static bool Mostly(Matrix[] parts, Axis along, Func<Matrix, bool> holds) =>
        parts.Sum(part => holds(part) ? part.Count(along) : -part.Count(along)) >= 0;
}
