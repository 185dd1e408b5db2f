using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Partitions;

/// <summary>An assignment of every item to one cluster.</summary>
/// <param name="Clusters">The number of clusters; none is empty.</param>
/// <param name="Labels">Each item's cluster, from 0.</param>
public sealed record Partition(int Clusters, int[] Labels)
{
    /// <summary>Numbers any non-negative labels 0, 1, ... in the order in which they first appear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Partition ByFirstAppearance(ReadOnlySpan<int> labels)
    {
        var largest = -1;
        foreach (var label in labels) largest = Math.Max(largest, label);
        var numbers = new int[largest + 1];
        var renumbered = new int[labels.Length];
        var clusters = 0;
        for (var item = 0; item < labels.Length; item++)
        {
            ref var number = ref numbers[labels[item]];
            if (number == 0) number = ++clusters;
            renumbered[item] = number - 1;
        }
        return new(clusters, renumbered);
    }

    /// <summary>The number of items in each cluster.</summary>
    public int[] Sizes()
    {
        var sizes = new int[Clusters];
        foreach (var label in Labels) sizes[label]++;
        return sizes;
    }

    /// <summary>The same clusters, numbered by falling size; equal sizes keep their order.</summary>
    public Partition BySize()
    {
        var sizes = Sizes();
        var ranks = Arrays.Inverse([.. Enumerable.Range(0, Clusters).OrderByDescending(cluster => sizes[cluster])]);
        return Merge(new(Clusters, ranks));
    }

    /// <summary>Joins clusters as a partition of the clusters says.</summary>
    public Partition Merge(Partition ofClusters)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(ofClusters.Labels.Length, Clusters);
        return new(ofClusters.Clusters, Arrays.Gather<int>(ofClusters.Labels, Labels));
    }

    internal static Partition Singletons(int items) => new(items, Arrays.Sequence(items));

    internal static Partition Whole(int items) => new(1, new int[items]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal ClusterMembers Members()
    {
        var starts = new int[Clusters + 1];
        foreach (var label in Labels) starts[label + 1]++;
        for (var cluster = 0; cluster < Clusters; cluster++) starts[cluster + 1] += starts[cluster];
        var next = starts[..Clusters];
        var items = new int[Labels.Length];
        for (var item = 0; item < Labels.Length; item++) items[next[Labels[item]]++] = item;
        return new(starts, items);
    }
}

/// <summary>The items of each cluster, ascending.</summary>
internal readonly struct ClusterMembers(int[] starts, int[] items)
{
    public ReadOnlySpan<int> this[int cluster] => items.AsSpan(starts[cluster], starts[cluster + 1] - starts[cluster]);
}
