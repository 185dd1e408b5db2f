using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ScClust.Numerics.Graphs;

/// <summary>An undirected graph with positive weights and no loops. Each edge is stored at both of its ends.</summary>
public sealed class WeightedGraph
{
    /// <summary>The edge arrays may be longer than the last offset.</summary>
    internal WeightedGraph(int[] offsets, int[] targets, float[] weights) =>
        (Offsets, Targets, Weights) = (offsets, targets, weights);

    /// <summary>The number of nodes.</summary>
    public int Nodes => Offsets.Length - 1;

    internal int[] Offsets { get; }

    internal int[] Targets { get; }

    internal float[] Weights { get; }

    /// <summary>Builds a graph from edges that are each listed once.</summary>
    public static WeightedGraph FromEdges(int nodes, ReadOnlySpan<int> from, ReadOnlySpan<int> to, ReadOnlySpan<float> weights) =>
        FromEdges(nodes, from, to, weights, inSpareArrays: false);

    /// <summary>Spare arrays have stale entries past the edges, so a graph in them is not for storing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static WeightedGraph FromEdges(
        int nodes, ReadOnlySpan<int> from, ReadOnlySpan<int> to, ReadOnlySpan<float> weights, bool inSpareArrays)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(to.Length, from.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, from.Length);
        var offsets = new int[nodes + 1];
        for (var edge = 0; edge < from.Length; edge++)
        {
            if ((uint)from[edge] >= nodes || (uint)to[edge] >= nodes || from[edge] == to[edge] || !(weights[edge] > 0))
                throw new ArgumentException($"Edge {edge} must join two different nodes below {nodes} with a positive weight.");
            offsets[from[edge] + 1]++;
            offsets[to[edge] + 1]++;
        }
        for (var node = 0; node < nodes; node++) offsets[node + 1] = checked(offsets[node + 1] + offsets[node]);

        var next = offsets[..nodes];
        var (targets, stored) = inSpareArrays
            ? (SpareArrays<int>.Take(offsets[nodes]), SpareArrays<float>.Take(offsets[nodes]))
            : (new int[offsets[nodes]], new float[offsets[nodes]]);
        for (var edge = 0; edge < from.Length; edge++)
        {
            int forward = next[from[edge]]++, backward = next[to[edge]]++;
            (targets[forward], targets[backward]) = (to[edge], from[edge]);
            stored[forward] = stored[backward] = weights[edge];
        }
        return new(offsets, targets, stored);
    }

    /// <summary>The nodes joined to one node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsOf(int node) => Targets.AsSpan(Offsets[node], Offsets[node + 1] - Offsets[node]);

    /// <summary>The weights of one node's edges, in the order of <see cref="TargetsOf"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> WeightsOf(int node) => Weights.AsSpan(Offsets[node], Offsets[node + 1] - Offsets[node]);

    /// <summary>Leaves the edges' memory to the next graph. This one must not be used again.</summary>
    internal void Retire()
    {
        SpareArrays<int>.Give(Targets);
        SpareArrays<float>.Give(Weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal int LargestDegree()
    {
        var largest = 0;
        for (var node = 0; node < Nodes; node++) largest = Math.Max(largest, Offsets[node + 1] - Offsets[node]);
        return largest;
    }

    /// <summary>Starts to fetch a node's edges, which a visit in random order would otherwise wait for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal unsafe void Prefetch(int node)
    {
        if (!Sse.IsSupported) return;

        // Only a hint, so the arrays need not be pinned, nor the addresses lie within them.
        var targets = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(Targets)) + Offsets[node];
        var weights = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(Weights)) + Offsets[node];
        Sse.Prefetch0(targets);
        Sse.Prefetch0(weights);
        Sse.Prefetch0(targets + 16);
        Sse.Prefetch0(weights + 16);
        Sse.Prefetch0(targets + 32);
        Sse.Prefetch0(weights + 32);
    }

    /// <summary>The sum of each node's edge weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Strengths()
    {
        var strengths = new double[Nodes];
        for (var node = 0; node < strengths.Length; node++)
        {
            double sum = 0;
            foreach (var weight in WeightsOf(node)) sum += weight;
            strengths[node] = sum;
        }
        return strengths;
    }
}
