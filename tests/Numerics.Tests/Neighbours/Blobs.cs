using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Neighbours;

internal static class Blobs
{
    /// <summary>
    /// Point i belongs to blob i % blobs. Blobs have unit variance; their centres depend only on the shape asked for.
    /// </summary>
    public static Points Draw(int count, int dimensions, int blobs, double separation = 3, long seed = 0)
    {
        SeededRandom layout = new(0, "centres"), noise = new(seed, "blobs");
        var centres = Enumerable.Range(0, blobs * dimensions).Select(_ => separation * layout.NextNormal()).ToArray();
        return new(dimensions,
            [.. Enumerable.Range(0, count * dimensions).Select(i => (float)(centres[i % centres.Length] + noise.NextNormal()))]);
    }

    /// <summary>The mean share of each true list that was found.</summary>
    public static double Recall(NeighbourLists truth, NeighbourLists found) => Enumerable.Range(0, truth.Count)
        .Average(query => (double)truth.Of(query).ToArray().Count(point => found.Of(query).Contains(point)) / truth.Width);
}
