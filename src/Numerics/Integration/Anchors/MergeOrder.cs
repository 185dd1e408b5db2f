using ScClust.Numerics.Distances;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Integration.Anchors;

/// <summary>The samples of the query are moved onto those of the reference, which has more cells.</summary>
internal sealed record SampleMerge(int[] Reference, int[] Query);

internal static class MergeOrder
{
    // Far beyond any two samples that have an anchor, but finite.
    private const double Unrelated = 1e15;

    /// <summary>By complete linkage, with the cells of the smaller sample per anchor as the distance.</summary>
    public static SampleMerge[] Of(int[] sizes, Func<int, int, int> anchors)
    {
        var distances = DistanceMatrix.From(
            sizes.Length, (a, b) => anchors(Math.Min(a, b), Math.Max(a, b)) is > 0 and var count
                ? (double)Math.Min(sizes[a], sizes[b]) / count
                : Unrelated);
        var (tree, members) = (Agglomeration.Consume(distances, Linkage.Complete),
            Array.ConvertAll(Arrays.Sequence(sizes.Length), own => new[] { own }));
        return [.. tree.First.Zip(tree.Second, (first, second) =>
        {
            int[] one = members[first], other = members[second];
            members[first] = [.. one, .. other];
            return other.Sum(own => (long)sizes[own]) > one.Sum(own => (long)sizes[own])
                ? new SampleMerge(other, one)
                : new(one, other);
        })];
    }
}
