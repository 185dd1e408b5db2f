using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Genes;

internal static class CellGroups
{
    /// <summary>The members of each group, ascending. An item with a negative group belongs to none.</summary>
    public static Buckets Members(int items, ReadOnlySpan<int> groups, int groupCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(groupCount);
        if (groups.Length != items)
            throw new ArgumentException($"Expected {items} group labels, not {groups.Length}.", nameof(groups));
        if (groups.IndexOfAnyInRange(groupCount, int.MaxValue) is >= 0 and var at)
            throw new ArgumentException($"Label {at} is {groups[at]}, but there are only {groupCount} groups.", nameof(groups));
        return Buckets.Of(groups, groupCount);
    }
}
