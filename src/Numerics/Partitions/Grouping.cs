namespace ScClust.Numerics.Partitions;

/// <summary>
/// Like a partition, but a cell may be in no group. Values that belong to a group list its cells in ascending order.
/// </summary>
/// <param name="Groups">The number of groups.</param>
/// <param name="Labels">Each cell's group, or <see cref="None"/>.</param>
internal sealed record Grouping(int Groups, int[] Labels)
{
    public const int None = -1;

    public static Grouping Of(Partition partition) => new(partition.Clusters, partition.Labels);

    /// <summary>Absent cells are in no group.</summary>
    public static Grouping Of(Clustering clustering) =>
        new(clustering.Clusters, Array.ConvertAll(clustering.Labels, label => label == Clustering.Absent ? None : label));

    /// <summary>Numbers any labels by falling size, equal sizes by first appearance. Negative ones are in no group.</summary>
    public static Grouping BySize(int[] labels)
    {
        var sized = Partition.ByFirstAppearance(Array.FindAll(labels, label => label >= 0)).BySize();
        var next = 0;
        return new(sized.Clusters, Array.ConvertAll(labels, label => label >= 0 ? sized.Labels[next++] : None));
    }

    /// <summary>One group, of the given cells among all.</summary>
    public static Grouping Marking(int[] marked, int cells)
    {
        var labels = Enumerable.Repeat(None, cells).ToArray();
        foreach (var cell in marked) labels[cell] = 0;
        return new(1, labels);
    }

    public int[] Sizes()
    {
        var sizes = new int[Groups];
        foreach (var label in Labels)
            if (label >= 0) sizes[label]++;
        return sizes;
    }

    /// <summary>The cells of each group, ascending.</summary>
    public int[][] Members()
    {
        var members = Array.ConvertAll(Sizes(), size => new int[size]);
        var filled = new int[Groups];
        for (var cell = 0; cell < Labels.Length; cell++)
            if (Labels[cell] is >= 0 and var label) members[label][filled[label]++] = cell;
        return members;
    }

    /// <summary>The cells that are in any group, ascending.</summary>
    public int[] AllMembers() => [.. Enumerable.Range(0, Labels.Length).Where(cell => Labels[cell] >= 0)];

    /// <summary>The groups of the cells that are in one.</summary>
    public Partition Grouped() => new(Groups, Array.FindAll(Labels, label => label >= 0));

    /// <summary>Keeps only the first groups.</summary>
    public Grouping First(int count) =>
        new(Math.Min(count, Groups), Array.ConvertAll(Labels, label => label < count ? label : None));

    /// <summary>Of groups that are numbered by falling size, keeps those with at least so many cells.</summary>
    public Grouping AtLeast(int cells) => First(Sizes().Count(size => size >= cells));

    /// <summary>Joins or renumbers groups as a partition of the groups says.</summary>
    public Grouping Merge(Partition ofGroups) =>
        new(ofGroups.Clusters, Array.ConvertAll(Labels, label => label < 0 ? None : ofGroups.Labels[label]));

    /// <summary>The same numbers in two bytes.</summary>
    public Clustering ToClustering() => Groups <= Clustering.Absent
        ? new(Groups, Array.ConvertAll(Labels, label => label < 0 ? Clustering.Absent : (ushort)label))
        : throw new UnsuitableDataException($"{Groups:N0} clusters were found, too many to keep. Ask for coarser ones.");

    /// <summary>
    /// Divides each group as its own grouping says; null leaves it whole. The parts are numbered group after group.
    /// </summary>
    public Grouping Nest(IReadOnlyList<Grouping?> within)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(within.Count, Groups);
        var (labels, first) = (Labels[..], 0);
        foreach (var (cells, parts) in Members().Zip(within))
        {
            for (var i = 0; i < cells.Length; i++)
                labels[cells[i]] = parts is null ? first : parts.Labels[i] < 0 ? None : first + parts.Labels[i];
            first += parts?.Groups ?? 1;
        }
        return new(first, labels);
    }

    /// <summary>Divides groups above a size into as few equal parts as will do: cell by cell in turn, or as runs.</summary>
    public Grouping Divide(int most, bool inTurn) => Nest(Array.ConvertAll(Sizes(), size =>
    {
        var parts = Math.Max(1, (size + most - 1) / most);
        return new Grouping(
            parts, [.. Enumerable.Range(0, size).Select(at => inTurn ? at % parts : (int)((long)at * parts / size))]);
    }));

    /// <summary>For each group, the commonest label of its cells in another grouping; the lowest on ties.</summary>
    public Grouping Commonest(Grouping other) => other with
    {
        Labels = Array.ConvertAll(Members(), cells => cells.CountBy(cell => other.Labels[cell])
            .DefaultIfEmpty(new(None, 0)).MinBy(label => (-label.Value, label.Key)).Key),
    };

    /// <summary>Gives the values of the grouped cells their places among all cells.</summary>
    public T[] Spread<T>(T[] values, T missing)
    {
        var next = 0;
        var spread = Array.ConvertAll(Labels, label => label >= 0 ? values[next++] : missing);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, next);
        return spread;
    }
}
