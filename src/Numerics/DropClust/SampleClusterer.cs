using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.DropClust;

internal enum SampleMethod
{
    Louvain = 0,
    Hclust = 1,
    Kmeans = 2,
}

internal enum TreeDistance
{
    /// <summary>The arc cosine of Pearson's r, as in the package.</summary>
    Angle = 0,

    /// <summary>As in the paper's scripts.</summary>
    Euclidean = 1,
}

/// <summary>dropClust's three ways to cluster its sample. K is for k-means; the cut and the distance are for the tree.</summary>
internal sealed record SampleClusterer(SampleMethod Method, int? K, TreeCutOptions Cut, TreeDistance Distance, long Seed)
{
    // Ten with the cell itself.
    private const int GraphNeighbours = 9;

    /// <summary>
    /// Outliers of the tree are in no cluster, nor are points that have no direction or correlation where one is needed.
    /// </summary>
    public Grouping Cluster(Points points, bool byDirection)
    {
        var correlated = Method == SampleMethod.Hclust && Distance == TreeDistance.Angle;
        var usable = new Grouping(1, [.. Enumerable.Range(0, points.Count).Select(point =>
            (correlated ? points[point].ContainsAnyExcept(points[point][0]) : !byDirection || points[point].ContainsAnyExcept(0))
                ? 0
                : Grouping.None)]);
        var own = points.Subset(usable.Members()[0]);
        if (own.Count < 2) return new(0, Array.ConvertAll(usable.Labels, _ => Grouping.None));
        var random = new SeededRandom(Seed, "dropclust clusters");
        return usable.Nest([Method switch
        {
            SampleMethod.Louvain => Grouping.Of(Louvain.Cluster(
                StructuredSample.NeighbourGraph(byDirection ? own.ToUnitLength() : own, GraphNeighbours, Seed), 1, random)),
            SampleMethod.Hclust => ByTree(Observations.Of(own)),
            _ => new(
                K!.Value, KMeans.Fit(Observations.Of(own), K.Value, new(), random)?.Labels ?? throw new UnsuitableDataException(
                $"Fewer than {K} of the {own.Count:N0} cells that are clustered differ. Lower --k, or raise --nsamples.")),
        }]);
    }

    private Grouping ByTree(Observations cells)
    {
        var distances = Distance == TreeDistance.Angle
            ? CorrelationDistances.Pearson(cells, false)
            : CoordinateDistances.Euclidean(cells);
        if (Distance == TreeDistance.Angle)
            foreach (ref var value in distances.Values.AsSpan()) value = PortableMath.Acos(1 - value);
        return DynamicTreeCut.Of(Agglomeration.Build(distances, Linkage.Average), distances, Cut);
    }
}
