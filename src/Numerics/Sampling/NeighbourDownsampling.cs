using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Sampling;

/// <summary>libscran's DownsampleByNeighbors: every cell is chosen, or is a neighbour of one that is.</summary>
internal static class NeighbourDownsampling
{
    /// <summary>Each cell's representative. A chosen cell is its own.</summary>
    public static int[] Representatives(NeighbourLists neighbours)
    {
        int[] representatives = [.. Enumerable.Repeat(-1, neighbours.Count)];
        var queue = new PriorityQueue<int, (int Covered, float Radius, int Cell)>(
            Enumerable.Range(0, neighbours.Count).Select(cell => (cell, (0, neighbours.DistancesOf(cell)[^1], cell))));
        while (queue.TryDequeue(out var cell, out var queued))
        {
            if (representatives[cell] >= 0) continue;
            var covered = 0;
            foreach (var other in neighbours.Of(cell)) covered += representatives[other] >= 0 ? 1 : 0;

            // Counts only grow, so one that is out of date need only be mended when it reaches the front.
            if (covered > queued.Covered)
            {
                queue.Enqueue(cell, queued with { Covered = covered });
                continue;
            }
            representatives[cell] = cell;
            foreach (var other in neighbours.Of(cell))
                if (representatives[other] < 0) representatives[other] = cell;
        }
        return representatives;
    }
}
