namespace ScClust.Numerics.Neighbours;

/// <summary>The nearest points of each query, nearest first; equal distances go to the lower index.</summary>
/// <param name="Width">Neighbours per query.</param>
/// <param name="Indices">The neighbours, query after query.</param>
/// <param name="Distances">The Euclidean distance to each neighbour.</param>
public sealed record NeighbourLists(int Width, int[] Indices, float[] Distances)
{
    /// <summary>The number of queries.</summary>
    public int Count => Indices.Length / Width;

    /// <summary>The neighbours of one query.</summary>
    public ReadOnlySpan<int> Of(int query) => Indices.AsSpan(query * Width, Width);

    /// <summary>The distances from one query to its neighbours.</summary>
    public ReadOnlySpan<float> DistancesOf(int query) => Distances.AsSpan(query * Width, Width);
}
