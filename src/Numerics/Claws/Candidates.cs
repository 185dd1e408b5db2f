using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Claws;

/// <summary>The items that may yet become medoids.</summary>
/// <param name="Ids">Their places among all items.</param>
/// <param name="Features">A row for each.</param>
/// <param name="Weights">How many items each stands for; empty if medoids carry no weight.</param>
internal sealed record Candidates(int[] Ids, Observations Features, double[] Weights)
{
    public int Count => Ids.Length;

    public static Candidates From(int first, Observations features, bool weighted) =>
        new([.. Enumerable.Range(first, features.Count)], features, weighted ? [.. Enumerable.Repeat(1.0, features.Count)] : []);

    public static Candidates Concat(IReadOnlyList<Candidates> parts) => new(
        Arrays.Concat(parts.Select(part => part.Ids)),
        new(parts[0].Features.Features, Arrays.Concat(parts.Select(part => part.Features.Values))),
        Arrays.Concat(parts.Select(part => part.Weights)));

    public Candidates Subset(int[] places) =>
        new(Arrays.Gather<int>(Ids, places), Features.Subset(places),
            Weights is [] ? [] : Arrays.Gather<double>(Weights, places));

    /// <summary>Those with the given ids, in that order.</summary>
    public Candidates Only(int[] ids) => Subset(Array.ConvertAll(ids, id => Array.IndexOf(Ids, id)));

    /// <summary>Their places, shuffled if there is a stream for it.</summary>
    public int[] Order(SeededRandom? random)
    {
        var order = Arrays.Sequence(Count);
        random?.Shuffle(order.AsSpan());
        return order;
    }
}
