using System.Runtime.CompilerServices;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Graphs;

/// <summary>What an edge weighs whose cells, with k neighbours each, share s cells.</summary>
internal enum EdgeWeights
{
    /// <summary>s / (2 (k + 1) - s).</summary>
    Jaccard,

    /// <summary>k - r / 2, where r is the least sum of the two ranks of a shared cell (Xu and Su 2015).</summary>
    Rank,

    /// <summary>s.</summary>
    Number,
}

/// <summary>
/// The graph of scran and Seurat: two cells are joined if their lists, each led by the cell, share any. Seurat's k counts the
/// cell itself, so its k = 20 asks for lists of 19.
/// </summary>
internal static class SharedNeighbours
{
    public const double SeuratPrune = 1.0 / 15;
    private const double LeastWeight = 1e-6;

    /// <summary>scran's default.</summary>
    public static WeightedGraph ByRank(NeighbourLists neighbours) => Build(neighbours, EdgeWeights.Rank);

    /// <summary>Seurat's default.</summary>
    public static WeightedGraph ByJaccard(NeighbourLists neighbours) => Build(neighbours, EdgeWeights.Jaccard, SeuratPrune);

    /// <summary>Edges lighter than <paramref name="prune"/> are left out. In simspec no list has the cell itself.</summary>
    public static WeightedGraph Build(NeighbourLists neighbours, EdgeWeights scheme, double prune = 0, bool withSelf = true)
    {
        // Unpruned graphs are large, so the edges are found twice: to count them, then to store them without spare room.
        var (cells, finder) = (neighbours.Count, new EdgeFinder(neighbours, scheme, prune, withSelf));
        var next = new int[cells];
        for (var cell = 0; cell < cells; cell++)
            foreach (var (other, _) in finder.ToEarlier(cell)) (next[cell], next[other]) = (next[cell] + 1, next[other] + 1);
        if (next.Sum(count => (long)count) > Array.MaxLength)
            throw new UnsuitableDataException("The neighbour graph has over a billion edges. Take fewer neighbours or prune it.");

        var offsets = new int[cells + 1];
        for (var cell = 0; cell < cells; cell++) (offsets[cell + 1], next[cell]) = (offsets[cell] + next[cell], offsets[cell]);
        var targets = LargeArrays.Uninitialised<int>(offsets[cells]);
        var weights = LargeArrays.Uninitialised<float>(offsets[cells]);
        for (var cell = 0; cell < cells; cell++)
        {
            foreach (var (other, weight) in finder.ToEarlier(cell))
            {
                (targets[next[cell]], targets[next[other]]) = (other, cell);
                weights[next[cell]++] = weights[next[other]++] = weight;
            }
        }
        return new(offsets, targets, weights);
    }

    private sealed class EdgeFinder(NeighbourLists neighbours, EdgeWeights scheme, double prune, bool withSelf)
    {
        private readonly Buckets _listed = Buckets.Of(neighbours.Indices, neighbours.Count);
        private readonly (int Shared, int LeastRanks)[] _overlaps = new (int, int)[neighbours.Count];
        private readonly (int Other, float Weight)[] _edges = new (int, float)[neighbours.Count];

        /// <summary>A cell's edges to cells of lower index, valid until the next call.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<(int Other, float Weight)> ToEarlier(int cell)
        {
            var (k, met, kept) = (neighbours.Width, 0, 0);
            for (var rank = withSelf ? 0 : 1; rank <= k; rank++)
            {
                var common = rank == 0 ? cell : neighbours.Of(cell)[rank - 1];
                if (withSelf && common < cell) Meet(common, rank, ref met);
                foreach (var place in _listed[common])
                {
                    if (place >= cell * k) break;
                    var (other, theirs) = Math.DivRem(place, k);
                    Meet(other, rank + theirs + 1, ref met);
                }
            }
            for (var edge = 0; edge < met; edge++)
            {
                var other = _edges[edge].Other;
                var (shared, ranks) = _overlaps[other];
                _overlaps[other] = default;
                var weight = scheme switch
                {
                    EdgeWeights.Jaccard => (double)shared / (2 * (withSelf ? k + 1 : k) - shared),
                    EdgeWeights.Rank => k - ranks / 2.0,
                    _ => shared,
                };
                if (weight >= prune) _edges[kept++] = (other, (float)Math.Max(weight, LeastWeight));
            }
            return _edges.AsSpan(0, kept);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Meet(int other, int ranks, ref int met)
        {
            ref var overlap = ref _overlaps[other];
            if (overlap.Shared++ == 0) (_edges[met++].Other, overlap.LeastRanks) = (other, ranks);
            else overlap.LeastRanks = Math.Min(overlap.LeastRanks, ranks);
        }
    }
}
