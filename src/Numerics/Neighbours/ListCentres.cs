using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Neighbours;

/// <summary>Cuts space into the lists of an inverted file, by a few rounds of Lloyd's k-means on a sample.</summary>
internal static class ListCentres
{
    private const int SamplePerList = 32, Rounds = 5;

    /// <summary>About 2 √n centres, in an order that keeps near ones together.</summary>
    public static Points Train(Points points, long seed)
    {
        var lists = Math.Clamp((int)(2 * Math.Sqrt(points.Count)), 1, Math.Max(1, points.Count / SamplePerList));
        var random = new SeededRandom(seed, "neighbour lists");
        var sample = points.Subset(random.Sample(points.Count, Math.Min(points.Count, lists * SamplePerList)));
        var centres = sample.Subset(random.Sample(sample.Count, lists));
        for (var round = 0; round < Rounds; round++)
            centres = Means(sample, Nearest(PackedPoints.AsOneList(centres), sample), centres);
        return centres.Subset(Chain(centres));
    }

    /// <summary>The nearest centre of each point.</summary>
    public static int[] Nearest(PackedPoints centres, Points points)
    {
        var nearest = new int[points.Count];
        var shortlists = new Shortlists(centres, labels: null, width: 1, points.Count);
        foreach (var batch in Enumerable.Range(0, points.Count).Chunk(Shortlists.Capacity))
        {
            shortlists.Start(points.Subset(batch), []);
            shortlists.OfferAll();
            for (var query = 0; query < batch.Length; query++) nearest[batch[query]] = shortlists.Label(query, 0);
        }
        return nearest;
    }

    /// <summary>A stable counting sort of items by list: the items in order, and where each list starts.</summary>
    public static (int[] Order, int[] Starts) Group(int[] listOf, int lists)
    {
        var starts = new int[lists + 1];
        foreach (var list in listOf) starts[list + 1]++;
        for (var list = 0; list < lists; list++) starts[list + 1] += starts[list];
        int[] order = new int[listOf.Length], next = starts[..lists];
        for (var item = 0; item < listOf.Length; item++) order[next[listOf[item]]++] = item;
        return (order, starts);
    }

    private static Points Means(Points points, int[] listOf, Points previous)
    {
        var sums = new double[previous.Values.Length];
        var sizes = new int[previous.Count];
        for (var i = 0; i < listOf.Length; i++)
        {
            var point = points[i];
            sizes[listOf[i]]++;
            for (var axis = 0; axis < point.Length; axis++) sums[listOf[i] * point.Length + axis] += point[axis];
        }
        var means = (float[])previous.Values.Clone();
        for (var i = 0; i < means.Length; i++)
            if (sizes[i / points.Dimensions] is > 0 and var size) means[i] = (float)(sums[i] / size);
        return new(points.Dimensions, means);
    }

    /// <summary>Walks from each centre to the nearest one not yet visited, which finishes a cluster before it leaves.</summary>
    private static int[] Chain(Points centres)
    {
        var order = Arrays.Sequence(centres.Count);
        for (var step = 1; step < order.Length; step++)
        {
            var here = centres[order[step - 1]];
            var (nearest, least) = (step, float.PositiveInfinity);
            for (var candidate = step; candidate < order.Length; candidate++)
            {
                var there = centres[order[candidate]];
                float square = 0;
                for (var axis = 0; axis < here.Length; axis++) square += (here[axis] - there[axis]) * (here[axis] - there[axis]);
                if (square < least) (nearest, least) = (candidate, square);
            }
            (order[step], order[nearest]) = (order[nearest], order[step]);
        }
        return order;
    }
}
