using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Trees;

/// <summary>The groups that a divisive clustering ended with, and the tree above them; a height is a diameter.</summary>
internal sealed record Division(Partition Groups, Dendrogram Tree)
{
    public Partition Cut(int groups) => Partition.ByFirstAppearance(Groups.Merge(Tree.Cut(groups)).Labels);
}

/// <summary>Divisive analysis (Kaufman and Rousseeuw), which stops at the number of groups that is wanted.</summary>
internal static class Diana
{
    public static Division Divide(DistanceMatrix distances, int groups)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(groups);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(groups, distances.Count);
        List<Group> open = [Measure(distances, Arrays.Sequence(distances.Count))];
        var tree = new Dendrogram(new int[groups - 1], new int[groups - 1], new double[groups - 1]);
        var labels = new int[distances.Count];
        for (var merge = groups - 2; merge >= 0; merge--)
        {
            var widest = Enumerable.Range(0, open.Count).Where(i => open[i].Members.Length > 1).MaxBy(i => open[i].Diameter);
            (tree.First[merge], tree.Second[merge], tree.Heights[merge]) = (widest, open.Count, open[widest].Diameter);
            var (members, left) = (open[widest].Members, Splinter(distances, open[widest]));
            open[widest] = Measure(distances, [.. members.Where((_, i) => !left[i])]);
            open.Add(Measure(distances, [.. members.Where((_, i) => left[i])]));
            foreach (var member in open[^1].Members) labels[member] = open.Count - 1;
        }
        return new(new(groups, labels), tree);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Group Measure(DistanceMatrix distances, int[] members)
    {
        var (totals, diameter) = (new double[members.Length], 0.0);
        for (var i = 0; i < members.Length; i++)
        {
            var (origin, total) = (distances.Origin(members[i]), totals[i]);
            for (var j = i + 1; j < members.Length; j++)
            {
                var distance = distances.Values[origin + members[j]];
                total += distance;
                totals[j] += distance;
                if (distance > diameter) diameter = distance;
            }
            totals[i] = total;
        }
        return new(members, totals, diameter);
    }

    /// <summary>
    /// Marks the members that leave, one by one, for as long as one is nearer to those that left than to the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[] Splinter(DistanceMatrix distances, Group group)
    {
        var (members, totals) = (group.Members, group.Totals);
        var (left, toSplinter) = (new bool[members.Length], new double[members.Length]);
        for (int gone = 1, next = Array.IndexOf(totals, totals.Max()); next >= 0; gone++)
        {
            left[next] = true;
            var (moved, staying, best) = (members[next], members.Length - gone, 0.0);
            next = -1;
            for (var i = 0; i < members.Length && staying > 1; i++)
            {
                if (left[i]) continue;
                toSplinter[i] += distances[moved, members[i]];
                var gain = (totals[i] - toSplinter[i]) / (staying - 1) - toSplinter[i] / gone;
                if (gain > best) (next, best) = (i, gain);
            }
        }
        return left;
    }

    /// <summary>Members in ascending order, each one's total distance to the others, and the largest distance.</summary>
    private sealed record Group(int[] Members, double[] Totals, double Diameter);
}
