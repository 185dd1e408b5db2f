using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Neighbours;

/// <summary>
/// Points in lists, laid out for the distance kernel: within a list, all first coordinates, then all second ones.
/// </summary>
/// <param name="Dimensions">Coordinates per point.</param>
/// <param name="Starts">The position of each list's first point, then the number of points. No list is empty.</param>
/// <param name="Values">The coordinates, list after list, and some padding.</param>
public sealed record PackedPoints(int Dimensions, int[] Starts, float[] Values)
{
    /// <summary>The number of points.</summary>
    public int Count => Starts[^1];

    /// <summary>The number of lists.</summary>
    public int Lists => Starts.Length - 1;

    internal static PackedPoints AsOneList(Points points) => Pack(points, Arrays.Sequence(points.Count), [0, points.Count]);

    internal static PackedPoints Pack(Points points, int[] order, int[] starts)
    {
        var values = new float[checked(points.Values.Length + DistanceTile.Slack)];
        for (var list = 0; list + 1 < starts.Length; list++)
        {
            int start = starts[list], size = starts[list + 1] - start;
            for (var member = 0; member < size; member++)
            {
                var point = points[order[start + member]];
                for (var axis = 0; axis < point.Length; axis++) values[start * point.Length + axis * size + member] = point[axis];
            }
        }
        return new(points.Dimensions, starts, values);
    }

    internal int ListOf(int position)
    {
        var found = Array.BinarySearch(Starts, position);
        return found >= 0 ? found : ~found - 1;
    }

    internal Points Unpack(ReadOnlySpan<int> positions)
    {
        var values = new float[positions.Length * Dimensions];
        for (var i = 0; i < positions.Length; i++)
        {
            int list = ListOf(positions[i]), start = Starts[list], size = Starts[list + 1] - start;
            var first = start * Dimensions + positions[i] - start;
            for (var axis = 0; axis < Dimensions; axis++) values[i * Dimensions + axis] = Values[first + axis * size];
        }
        return new(Dimensions, values);
    }
}
