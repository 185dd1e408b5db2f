using System.Runtime.CompilerServices;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Graphs;

/// <summary>The neighbour graph of a subsample, read off the lists of all cells so that no subsample searches again.</summary>
public static class SubsampleGraph
{
    /// <summary>
    /// A drawn cell's neighbourhood is itself and the first drawn cells of its list, <paramref name="size"/> in all. It is joined
    /// to each of them by the Jaccard index of their two neighbourhoods. Node i of the graph is cell <c>drawn[i]</c>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WeightedGraph Build(NeighbourLists neighbours, ReadOnlySpan<int> drawn, int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 2);
        var (lists, lengths) = Neighbourhoods(neighbours, drawn, size);
        var capacity = drawn.Length * (size - 1);
        var (from, to) = (SpareArrays<int>.Take(capacity), SpareArrays<int>.Take(capacity));
        var weights = SpareArrays<float>.Take(capacity);
        var edges = 0;

        // One sum over another cell's list gives both the overlap (low half) and whether it lists this cell (high half).
        const int Self = 1 << 16;
        var marks = new int[drawn.Length];
        for (var node = 0; node < drawn.Length; node++)
        {
            var own = lists.AsSpan(node * size, lengths[node]);
            foreach (var other in own) marks[other] = 1;
            marks[node] += Self;
            foreach (var other in own[1..])
            {
                var sum = 0;
                foreach (var theirs in lists.AsSpan(other * size, lengths[other])) sum += marks[theirs];
                var shared = sum & (Self - 1);
                (from[edges], to[edges], weights[edges]) = (node, other, (float)shared / (own.Length + lengths[other] - shared));
                edges += sum < Self | node < other ? 1 : 0; // A mutual pair is kept once.
            }
            foreach (var other in own) marks[other] = 0;
        }
        SpareArrays<int>.Give(lists);
        var graph = WeightedGraph.FromEdges(
            drawn.Length, from.AsSpan(0, edges), to.AsSpan(0, edges), weights.AsSpan(0, edges), inSpareArrays: true);
        SpareArrays<int>.Give(from);
        SpareArrays<int>.Give(to);
        SpareArrays<float>.Give(weights);
        return graph;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Lists, int[] Lengths) Neighbourhoods(NeighbourLists neighbours, ReadOnlySpan<int> drawn, int size)
    {
        var nodeOf = new int[neighbours.Count];
        Array.Fill(nodeOf, -1);
        for (var node = 0; node < drawn.Length; node++) nodeOf[drawn[node]] = node;

        var lists = SpareArrays<int>.Take(checked(drawn.Length * size));
        var lengths = new int[drawn.Length];
        for (var node = 0; node < drawn.Length; node++)
        {
            var list = lists.AsSpan(node * size, size);
            list[0] = node;
            var length = 1;
            foreach (var cell in neighbours.Of(drawn[node]))
            {
                var other = list[length] = nodeOf[cell];
                length += other >= 0 ? 1 : 0;
                if (length == size) break;
            }
            lengths[node] = length;
        }
        return (lists, lengths);
    }
}
