using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Leaders;

/// <summary>Units in clusters, with all that the next leaders need but for d2.</summary>
/// <param name="Labels">Each unit's cluster.</param>
/// <param name="Errors">Each unit's error to its leader; empty for starting clusters.</param>
/// <param name="Sums">Of the clusters.</param>
internal sealed record LeadersPass(int[] Labels, double[] Errors, ClusterSums Sums)
{
    /// <summary>Gives every unit of the blocks to its nearest leader.</summary>
    public static LeadersPass Assign(IEnumerable<Units> blocks, Observations leaders, LeadersOptions options)
    {
        var (nearest, sums) =
            (new NearestLeaders(leaders, options.Measure, options.Penalty), ClusterSums.Empty(leaders.Count, leaders.Features));
        var (labels, errors) = (new List<int>(), new List<double>());
        foreach (var units in blocks)
        {
            var found = nearest.Of(units);
            sums.Add(units, found.Labels, options.Measure);
            labels.AddRange(found.Labels);
            errors.AddRange(found.Errors);
        }
        return new([.. labels], [.. errors], sums);
    }

    /// <summary>Sums up given clusters.</summary>
    public static LeadersPass Of(IEnumerable<Units> blocks, int[] labels, int k, int components, ErrorMeasure measure)
    {
        var sums = ClusterSums.Empty(k, components);
        Each(blocks, labels, (units, own) => sums.Add(units, own, measure));
        return new(labels, [], sums);
    }

    /// <summary>Joins passes over consecutive units, holding the sums of one at a time.</summary>
    public static LeadersPass Join(IEnumerable<LeadersPass> parts)
    {
        var (labels, errors, sums) = (new List<int>(), new List<double>(), (ClusterSums?)null);
        foreach (var part in parts)
        {
            (sums ??= ClusterSums.Empty(part.Sums.Sizes.Length, part.Sums.Components)).Add(part.Sums);
            labels.AddRange(part.Labels);
            errors.AddRange(part.Errors);
        }
        return new([.. labels], [.. errors], sums ?? throw new ArgumentException("There must be a part.", nameof(parts)));
    }

    /// <summary>The clusters' medians in a range of components.</summary>
    public static Observations Medians(IEnumerable<Units> blocks, int[] labels, int k, int first, int count)
    {
        var medians = new ComponentMedians(k, first, count);
        Each(blocks, labels, (units, own) => medians.Add(units, own));
        return medians.Leaders();
    }

    /// <summary>A whole search on one thread, and its last assignment. The blocks are read anew for each pass.</summary>
    public static (LeadersSearch Search, LeadersPass Last) Search(
        IEnumerable<Units> blocks, Observations start, LeadersOptions options)
    {
        for (var search = LeadersSearch.From(start); ;)
        {
            var pass = Assign(blocks, search.Leaders, options);
            search = search.After(pass.Sums.Sizes, Rows.Sum(pass.Errors), () => pass.Best(blocks, options.Measure), options);
            if (search.Ended) return (search, pass);
        }
    }

    /// <summary>The best leaders of these clusters. Only d2 reads the blocks.</summary>
    public Observations Best(IEnumerable<Units> blocks, ErrorMeasure measure) =>
        measure == ErrorMeasure.D2 ? Medians(blocks, Labels, Sums.Sizes.Length, 0, Sums.Components) : Sums.Leaders(measure);

    private static void Each(IEnumerable<Units> blocks, int[] labels, Action<Units, int[]> visit)
    {
        var start = 0;
        foreach (var units in blocks) visit(units, labels[start..(start += units.Count)]);
    }
}
