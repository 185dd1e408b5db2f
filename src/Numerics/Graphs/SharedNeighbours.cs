using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Graphs;

/// <summary>scran's graph: two cells are joined if their lists, each led by the cell, share any.</summary>
internal static class SharedNeighbours
{
    private const float LeastWeight = 1e-6f;

    /// <summary>An edge weighs k - r / 2, where r is the least sum of the two ranks of a shared cell (Xu and Su 2015).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WeightedGraph ByRank(NeighbourLists neighbours)
    {
        var (cells, k) = (neighbours.Count, neighbours.Width);
        var listed = Buckets.Of(neighbours.Indices, cells);
        var (from, to, weights) = (new List<int>(), new List<int>(), new List<float>());
        var least = new int[cells];
        Array.Fill(least, int.MaxValue);
        for (var cell = 0; cell < cells; cell++)
        {
            for (var rank = 0; rank <= k; rank++)
            {
                var shared = rank == 0 ? cell : neighbours.Of(cell)[rank - 1];
                Meet(cell, shared, rank);
                foreach (var place in listed[shared]) Meet(cell, place / k, rank + place % k + 1);
            }
            for (var edge = weights.Count; edge < to.Count; edge++)
            {
                from.Add(cell);
                weights.Add(Math.Max(k - least[to[edge]] / 2f, LeastWeight));
                least[to[edge]] = int.MaxValue;
            }
        }
        return WeightedGraph.FromEdges(
            cells, CollectionsMarshal.AsSpan(from), CollectionsMarshal.AsSpan(to), CollectionsMarshal.AsSpan(weights));

        void Meet(int cell, int other, int ranks)
        {
            if (other >= cell) return;
            if (least[other] == int.MaxValue) to.Add(other);
            least[other] = Math.Min(least[other], ranks);
        }
    }
}
