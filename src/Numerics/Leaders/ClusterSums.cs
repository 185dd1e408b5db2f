using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Leaders;

/// <summary>
/// The <see cref="ComponentSums"/> of all clusters, cluster after cluster. They add up over units and over unions.
/// </summary>
internal sealed record ClusterSums(int[] Sizes, int[] Positive, double[] First, double[] Second)
{
    public int Components => First.Length / Sizes.Length;

    public static ClusterSums Empty(int clusters, int components)
    {
        var size = checked(clusters * components);
        return new(new int[clusters], new int[size], new double[size], new double[size]);
    }

    public ComponentSums[] Of(int cluster) => [.. Enumerable.Range(cluster * Components, Components)
        .Select(at => new ComponentSums(Sizes[cluster], Positive[at], First[at], Second[at]))];

    /// <summary>Adds units to their clusters. One with a negative label is in none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Units units, ReadOnlySpan<int> labels, ErrorMeasure measure)
    {
        for (var unit = 0; unit < units.Count; unit++)
        {
            if (labels[unit] < 0) continue;
            Sizes[labels[unit]]++;
            var shares = units.Sparse(unit);
            for (int i = 0, start = labels[unit] * Components; i < shares.Count; i++)
            {
                if (shares.Values[i] == 0) continue;
                var (at, terms) = (start + shares.Indices[i], measure.Terms(shares.Values[i]));
                (Positive[at], First[at], Second[at]) = (Positive[at] + 1, First[at] + terms.First, Second[at] + terms.Second);
            }
        }
    }

    /// <summary>Adds each cluster of other sums to the one that <paramref name="into"/> names, by default its own.</summary>
    public void Add(ClusterSums other, int[]? into = null)
    {
        for (var cluster = 0; cluster < other.Sizes.Length; cluster++)
        {
            var target = into?[cluster] ?? cluster;
            Sizes[target] += other.Sizes[cluster];
            for (int from = cluster * Components, to = target * Components, end = from + Components; from < end; from++, to++)
                (Positive[to], First[to], Second[to]) =
                    (Positive[to] + other.Positive[from], First[to] + other.First[from], Second[to] + other.Second[from]);
        }
    }

    /// <summary>The sums of the unions that <paramref name="groups"/> make of the clusters.</summary>
    public ClusterSums Pool(int[] groups)
    {
        var pooled = Empty(groups.Max() + 1, Components);
        pooled.Add(this, groups);
        return pooled;
    }

    public Observations Leaders(ErrorMeasure measure) =>
        new(Components, Arrays.Concat(Sizes.Select((_, cluster) => Array.ConvertAll(Of(cluster), sums => measure.Leader(sums)))));
}
