using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Conclus;

/// <summary>The curve from which DBSCAN's radius is read.</summary>
internal static class NeighbourCurve
{
    /// <summary>Each point's distance to the nearest other point of that rank, ascending.</summary>
    public static double[] Of(Observations map, int rank)
    {
        var neighbours = NearestNeighbours.Find(new(2, Array.ConvertAll(map.Values, value => (float)value)), new(rank));
        return [.. Enumerable.Range(0, map.Count).Select(point => (double)neighbours.DistancesOf(point)[^1]).Order()];
    }

    /// <summary>The place that lies farthest below the line between the curve's ends.</summary>
    public static int Knee(double[] ascending) => ascending.Length - Elbow.Components([.. ascending.Reverse()]);
}
