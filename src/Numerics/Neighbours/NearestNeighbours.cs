namespace ScClust.Numerics.Neighbours;

/// <summary>
/// Euclidean nearest neighbours in one call. To split the work or to ask about other points, use <see cref="NeighbourIndex"/>.
/// </summary>
public static class NearestNeighbours
{
    /// <summary>Each point's nearest other points, with both queries and neighbours numbered as in the input.</summary>
    public static NeighbourLists Find(Points points, NeighbourOptions options) =>
        NeighbourIndex.Build(points, options).SearchAll();
}
