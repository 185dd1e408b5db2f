using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// The exemplars in ascending order, each item's place among them, and the summed similarities and preferences.
/// </summary>
internal sealed record AffinityResult(double Preference, int[] Exemplars, int[] Labels, double NetSimilarity);

/// <summary>
/// Affinity propagation (Frey and Dueck) with minus the distance as similarity. An instance remembers its runs, as the searches
/// for different k begin with the same preferences. It belongs to one thread.
/// </summary>
internal sealed class AffinityPropagation(DistanceMatrix distances, SeededRandom random)
{
    private const int MaxBisections = 20;
    private const double CountTolerance = 0.1;
    private readonly AffinityMessages _messages = new(distances, random);
    private readonly Dictionary<double, AffinityResult> _runs = [];

    /// <summary>The preferences between which the number of clusters goes from one or two to nearly all items.</summary>
    public (double Low, double High) Range { get; } = PreferenceRange(distances);

    /// <summary>Searches for a preference that gives k clusters, within 10%. The count can differ, and is 0 on failure.</summary>
    public AffinityResult Reach(int k)
    {
        var (low, high) = Range;
        var run = default(AffinityResult)!;
        foreach (var share in (double[])[0.001, 0.01, 0.1])
        {
            run = Run(high - share * (high - low));
            if (run.Exemplars.Length == 0 || run.Exemplars.Length >= k) continue;
            low = run.Preference;
            break;
        }
        for (var step = 0; step < MaxBisections && Math.Abs(run.Exemplars.Length - k) > CountTolerance * k; step++)
        {
            run = Run((low + high) / 2);
            if (run.Exemplars.Length < k) low = run.Preference;
            else high = run.Preference;
        }
        return run;
    }

    public AffinityResult Run(double preference)
    {
        if (_runs.TryGetValue(preference, out var known)) return known;
        var exemplars = _messages.Exemplars(preference);
        if (exemplars.Length == 0) return _runs[preference] = new(preference, [], [], double.NaN);

        exemplars = MostCentral(Assign(exemplars), exemplars.Length);
        var labels = Assign(exemplars);
        var net = exemplars.Length * preference - labels.Select((label, item) => distances[item, exemplars[label]]).Sum();
        return _runs[preference] = new(preference, exemplars, labels, net);
    }

    private static (double, double) PreferenceRange(DistanceMatrix distances)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(distances.Count, 2);
        var (nearest, leastTotal) = (new double[distances.Count], double.PositiveInfinity);
        distances.ForEachRow((item, row) =>
        {
            leastTotal = Math.Min(leastTotal, Rows.Sum(row));
            row[item] = double.PositiveInfinity;
            nearest[item] = row[Rows.Least(row[..nearest.Length])];
        });
        Array.Sort(nearest);
        return (Rows.Sum(nearest.AsSpan(..^2)) - leastTotal, -nearest[0]);
    }

    private int[] Assign(int[] exemplars) => [.. Enumerable.Range(0, distances.Count).Select(item =>
        Array.BinarySearch(exemplars, item) is >= 0 and var own
            ? own
            : Enumerable.Range(0, exemplars.Length).MinBy(slot => distances[item, exemplars[slot]]))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] MostCentral(int[] labels, int clusters)
    {
        var (members, central) = (new Partition(clusters, labels).Members(), new int[clusters]);
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            var least = double.PositiveInfinity;
            foreach (var candidate in members[cluster])
            {
                double total = 0;
                foreach (var member in members[cluster]) total += distances[candidate, member];
                if (total < least) (central[cluster], least) = (candidate, total);
            }
        }
        Array.Sort(central);
        return central;
    }
}
