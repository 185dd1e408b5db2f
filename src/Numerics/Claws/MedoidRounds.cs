using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Claws;

/// <summary>Stage 1 of CLAWS: PAM in consecutive groups, again and again on the medoids, until one group's are left.</summary>
/// <param name="Medoids">K1.</param>
/// <param name="GroupSize">The most items of a group; at least twice K1, so that every round shortens the list.</param>
internal sealed record MedoidRounds(int Medoids, int GroupSize)
{
    /// <summary>The sizes of one round's groups.</summary>
    public int[] Groups(int items) => Arrays.EvenSizes(items, (items - 1) / GroupSize + 1);

    public Candidates Reduce(Candidates items)
    {
        while (items.Count > Medoids) items = Round(items, Groups(items.Count));
        return items;
    }

    /// <summary>The medoids of consecutive groups of the given sizes. Each takes over the weights of its members.</summary>
    public Candidates Round(Candidates items, int[] sizes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(GroupSize, 2 * Medoids);
        var (chosen, start) = (new List<Candidates>(), 0);
        foreach (var size in sizes)
        {
            var group = items.Subset([.. Enumerable.Range(start, size)]);
            var fit = Pam.Fit(CoordinateDistances.Euclidean(group.Features), Medoids, group.Weights is [] ? null : group.Weights);
            var medoids = group.Subset(fit.Medoids);
            Array.Clear(medoids.Weights);
            for (var item = 0; item < group.Weights.Length; item++) medoids.Weights[fit.Labels[item]] += group.Weights[item];
            chosen.Add(medoids);
            start += size;
        }
        return Candidates.Concat(chosen);
    }
}
