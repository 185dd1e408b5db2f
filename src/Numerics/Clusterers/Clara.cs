using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>Kaufman and Rousseeuw's CLARA: PAM on small samples, each of which holds the best medoids so far.</summary>
internal static class Clara
{
    /// <summary>The medoids, labels and cost over all cells.</summary>
    public static PamResult Fit(Observations cells, int k, SeededRandom random, int draws = 50)
    {
        var size = Math.Min(cells.Count, 40 + 2 * k);
        var best = new PamResult([], [], double.PositiveInfinity);
        for (var draw = 0; draw < (size < cells.Count ? draws : 1); draw++)
        {
            var chosen = new SortedSet<int>(best.Medoids);
            while (chosen.Count < size) chosen.Add(random.Next(cells.Count));
            int[] sample = [.. chosen];
            var medoids = Arrays.Gather<int>(sample, Pam.Fit(CoordinateDistances.Euclidean(cells.Subset(sample)), k).Medoids);
            var (labels, cost) = (KMeans.Nearest(cells, cells.Subset(medoids)), 0.0);
            for (var cell = 0; cell < labels.Length; cell++)
                cost += Math.Sqrt(Rows.SquaredDistance(cells[cell], cells[medoids[labels[cell]]]));
            if (cost < best.Cost) best = new(medoids, labels, cost);
        }
        return best;
    }
}
