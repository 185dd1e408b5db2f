using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Graphs;

/// <summary>
/// Sums edge weights by the cluster at the far end, and remembers which clusters it met, in order. The caller vouches that
/// every node has a label, below <paramref name="clusters"/>.
/// </summary>
internal sealed class LinkTally(int clusters)
{
    private readonly float[] _weights = new float[clusters];
    private readonly int[] _met = new int[clusters + 1];
    private int _count;

    public ReadOnlySpan<int> Met => _met.AsSpan(0, _count);

    public float this[int cluster] => _weights[cluster];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public unsafe void Add(WeightedGraph graph, int node, int[] labels)
    {
        nint first = graph.Offsets[node], last = graph.Offsets[node + 1], count = _count;
        fixed (int* targets = graph.Targets, label = labels, met = _met)
        fixed (float* weights = graph.Weights, sums = _weights)
        {
            for (var edge = first; edge < last; edge++)
            {
                // Whether a cluster is new is unpredictable, so it is written either way and counted without a branch.
                var cluster = (uint)label[(uint)targets[edge]];
                met[count] = (int)cluster;
                count += ((int*)sums)[cluster] == 0 ? 1 : 0;
                sums[cluster] += weights[edge];
            }
        }
        _count = (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (var cluster in Met) _weights[cluster] = 0;
        _count = 0;
    }
}
