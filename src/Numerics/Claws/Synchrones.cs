using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Claws;

/// <summary>For each medoid, the number of items nearest to it and their sum.</summary>
internal sealed record Synchrones(int[] Sizes, Observations Sums)
{
    public static Synchrones Empty(int groups, int length) => new(new int[groups], Observations.Zeros(groups, length));

    /// <summary>Adds up parts one at a time. The last bits depend on their order.</summary>
    public static Synchrones Merge(IEnumerable<Synchrones> parts)
    {
        Synchrones? all = null;
        foreach (var part in parts)
        {
            all ??= Empty(part.Sizes.Length, part.Sums.Features);
            for (var group = 0; group < part.Sizes.Length; group++) all.Add(group, part.Sums[group], part.Sizes[group]);
        }
        return all ?? throw new ArgumentException("There must be a part.", nameof(parts));
    }

    public void Add(int group, ReadOnlySpan<double> sum, int items = 1)
    {
        Sizes[group] += items;
        DoubleVectors.AddScaled(Sums.Row(group), 1, sum);
    }

    /// <summary>The groups that have members. A medoid loses all of its own to an earlier twin.</summary>
    public int[] Filled() => Array.FindAll(Arrays.Sequence(Sizes.Length), group => Sizes[group] > 0);

    public Synchrones Subset(int[] groups) => new(Arrays.Gather<int>(Sizes, groups), Sums.Subset(groups));

    public Observations Means() => Sums with { Values = [.. Sums.Values.Select((sum, at) => sum / Sizes[at / Sums.Features])] };
}
