using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Neighbours;

/// <summary>Finds how many lists a query must probe, by comparing a sample of queries with exact search.</summary>
internal static class ProbeCalibration
{
    private const int SampledQueries = 500;

    /// <summary>The fewest probes whose mean recall on the sample is two standard errors above the target.</summary>
    public static int Probes(NeighbourIndex exact, double recall, long seed)
    {
        var (points, lists) = (exact.Points, exact.Points.Lists);
        var sample = new SeededRandom(seed, "neighbour recall").Sample(points.Count, Math.Min(points.Count, SampledQueries));
        var gains = NeighboursByProbe(exact, sample);
        var found = new int[sample.Length];

        // Beyond half of the lists, choosing among them costs about what it saves.
        for (var probes = 1; probes <= lists / 2; probes++)
        {
            double sum = 0, squares = 0;
            for (var query = 0; query < sample.Length; query++)
            {
                found[query] += gains[query * lists + probes - 1];
                var share = (double)found[query] / exact.Neighbours;
                sum += share;
                squares += share * share;
            }
            double mean = sum / sample.Length, variance = Math.Max(0, squares / sample.Length - mean * mean);
            if (mean - 2 * Math.Sqrt(variance / sample.Length) >= recall) return probes;
        }
        return lists;
    }

    /// <summary>For each query, how many of its true neighbours lie in its nearest list, its second nearest, and so on.</summary>
    private static int[] NeighboursByProbe(NeighbourIndex exact, int[] sample)
    {
        var lists = exact.Points.Lists;
        var truth = new IndexSearch(exact, sample.Length, originalIds: false);
        truth.AnswerOwn(sample, Arrays.Sequence(sample.Length));
        var probes = new Shortlists(exact.Centres, labels: null, Math.Max(1, lists / 2), sample.Length);
        probes.Start(exact.Points.Unpack(sample), []);
        probes.OfferAll();

        int[] gains = new int[sample.Length * lists], inList = new int[lists];
        for (var query = 0; query < sample.Length; query++)
        {
            Array.Clear(inList);
            foreach (var position in truth.Result.Of(query)) inList[exact.Points.ListOf(position)]++;
            for (var rank = 0; rank < lists / 2; rank++) gains[query * lists + rank] = inList[probes.Label(query, rank)];
        }
        return gains;
    }
}
