using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Graphs;

/// <summary>Sums edge weights by the cluster at the far end, and remembers which clusters it met, in order.</summary>
internal sealed class LinkTally(int clusters)
{
    private readonly float[] _weights = new float[clusters];
    private readonly int[] _met = new int[clusters + 1];
    private int _count;

    public ReadOnlySpan<int> Met => _met.AsSpan(0, _count);

    public float this[int cluster] => _weights[cluster];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(WeightedGraph graph, int node, int[] labels)
    {
        var targets = graph.TargetsOf(node);
        var weights = graph.WeightsOf(node);
        var (sums, met, count) = (_weights, _met, _count);
        for (var i = 0; i < targets.Length; i++)
        {
            // Whether a cluster is new is unpredictable, so it is written either way and counted without a branch.
            var cluster = labels[targets[i]];
            var sum = sums[cluster];
            met[count] = cluster;
            count += BitConverter.SingleToInt32Bits(sum) == 0 ? 1 : 0;
            sums[cluster] = sum + weights[i];
        }
        _count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (var cluster in Met) _weights[cluster] = 0;
        _count = 0;
    }
}
