using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Leaders;

internal enum LeadersStart
{
    /// <summary>The leaders of random clusters.</summary>
    RndCls = 0,

    /// <summary>Random units that differ.</summary>
    Units = 1,
}

/// <summary>The defaults are clustDDist's, which has no limit on iterations.</summary>
/// <param name="Measure">The error.</param>
/// <param name="Penalty">The value of a term that divides by zero.</param>
/// <param name="Stability">The search ends when no component of a leader moves by this much.</param>
/// <param name="MostIterations">Or after so many moves.</param>
internal sealed record LeadersOptions(
    ErrorMeasure Measure = ErrorMeasure.D4, double Penalty = 1e6, double Stability = 1e-6, int MostIterations = 100);

internal enum SearchState
{
    Moving = 0,

    /// <summary>The leaders are final, and the units are yet to be assigned to them.</summary>
    Resting = 1,
    Converged = 2,
    OutOfIterations = 3,
    Emptied = 4,
}

/// <summary>
/// One restart of the leaders method, between two assignments. Once it has ended, the last one was to these leaders.
/// </summary>
/// <param name="Leaders">In lexicographic order, which fixes the numbers of the clusters and so the ties.</param>
/// <param name="Errors">The criterion after each assignment so far.</param>
/// <param name="State">Whether it goes on.</param>
internal sealed record LeadersSearch(Observations Leaders, double[] Errors, SearchState State)
{
    private const int MostDraws = 100;

    public bool Ended => State > SearchState.Resting;

    public static LeadersSearch From(Observations leaders) => new(Sorted(leaders), [], SearchState.Moving);

    /// <summary>The clusters whose leaders start a search. Units are given by hashes, of which at least k differ.</summary>
    public static Grouping StartingClusters(long[] hashes, int k, LeadersStart start, SeededRandom random)
    {
        var labels = Array.ConvertAll(hashes, _ => Grouping.None);
        for (var draw = 0; start == LeadersStart.RndCls && draw < MostDraws; draw++)
        {
            labels = Array.ConvertAll(hashes, _ => random.Next(k));
            if (!new Grouping(k, labels).Sizes().Contains(0)) return new(k, labels);
        }
        // With nearly as many clusters as units no draw may use every label, so then too each gets a unit of its own.
        var order = Arrays.Sequence(hashes.Length);
        random.Shuffle(order.AsSpan());
        foreach (var (label, unit) in order.DistinctBy(unit => hashes[unit]).Take(k).Index()) labels[unit] = label;
        return new(k, labels);
    }

    /// <summary>Takes in an assignment to the present leaders.</summary>
    /// <param name="sizes">Of its clusters.</param>
    /// <param name="error">Its criterion.</param>
    /// <param name="best">Gives the best leaders of its clusters.</param>
    /// <param name="options">When to stop.</param>
    public LeadersSearch After(int[] sizes, double error, Func<Observations> best, LeadersOptions options)
    {
        var seen = this with { Errors = [.. Errors, error] };
        if (sizes.Contains(0)) return seen with { State = SearchState.Emptied };
        if (State == SearchState.Resting) return seen with { State = SearchState.Converged };
        var next = Sorted(best());
        var moved = next.Values.Zip(Leaders.Values, (to, from) => Math.Abs(to - from)).Max();
        return moved == 0 ? seen with { State = SearchState.Converged }
            : Errors.Length == options.MostIterations ? seen with { State = SearchState.OutOfIterations }
            : seen with { Leaders = next, State = moved < options.Stability ? SearchState.Resting : SearchState.Moving };
    }

    private static Observations Sorted(Observations leaders) => leaders.Subset(
        [.. Arrays.Sequence(leaders.Count).Order(Comparer<int>.Create((a, b) => leaders[a].SequenceCompareTo(leaders[b])))]);
}
