using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Genes;

/// <summary>The genes with the highest scores. Equal scores go to the lower index, and NaN comes last.</summary>
public static class TopGenes
{
    /// <summary>The best <paramref name="count"/> genes, or all if there are fewer, best first.</summary>
    public static int[] Rank(ReadOnlySpan<double> scores, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new StableSorter().Descending(scores)[..Math.Min(count, scores.Length)].ToArray();
    }

    /// <summary>The same genes by ascending index, the order in which a subset of rows is cheapest to read.</summary>
    public static int[] Choose(ReadOnlySpan<double> scores, int count) => [.. Rank(scores, count).Order()];
}
