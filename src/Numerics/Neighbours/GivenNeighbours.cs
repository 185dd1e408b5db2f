using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Neighbours;

internal static class GivenNeighbours
{
    /// <summary>Each item's nearest others in a matrix of distances.</summary>
    public static NeighbourLists Of(DistanceMatrix distances, int width)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(width, distances.Count);
        var (items, sorter) = (distances.Count, new StableSorter());
        var lists = new NeighbourLists(width, new int[items * width], new float[items * width]);
        distances.ForEachRow((item, row) =>
        {
            row[item] = double.NaN;
            var order = sorter.Ascending(row[..items]);
            for (var rank = 0; rank < width; rank++)
                (lists.Indices[item * width + rank], lists.Distances[item * width + rank]) =
                    (order[rank], (float)row[order[rank]]);
        });
        return lists;
    }
}
