using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Trees;

/// <summary>Agglomerative clustering by mean distance (UPGMA) of a small square matrix, such as one between clusters.</summary>
internal static class AverageLinkage
{
    /// <summary>Builds the tree from a symmetric matrix of distances and the number of items that each leaf stands for.</summary>
    public static Dendrogram Build(double[][] distances, ReadOnlySpan<double> members) => Agglomeration.Consume(
        DistanceMatrix.From(members.Length, (first, second) => distances[first][second]), Linkage.Average, members);
}
