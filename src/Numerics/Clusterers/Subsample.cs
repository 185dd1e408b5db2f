using ScClust.Numerics.Distances;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>The cells of one replicate. Several clusterers read it in turn, so none may change its arrays.</summary>
public sealed class Subsample
{
    private readonly Observations? _features;
    private readonly Lazy<DistanceMatrix> _distances;
    private readonly long _seed;
    private readonly int _replicate;

    /// <summary>Cells with features, whose distances are measured when first read; Euclidean unless another is given.</summary>
    public Subsample(Observations features, IDistance? distance = null, long seed = 0, int replicate = 0)
    {
        (_features, _seed, _replicate, Count) = (features, seed, replicate, features.Count);
        _distances = new(() => Measure(features, distance ?? DistanceCatalogue.Find("euclidean", new())));
    }

    /// <summary>Cells of which only the distances are known.</summary>
    public Subsample(DistanceMatrix distances, long seed = 0, int replicate = 0) =>
        (_distances, _seed, _replicate, Count) = (new(distances), seed, replicate, distances.Count);

    /// <summary>The number of cells.</summary>
    public int Count { get; }

    /// <summary>A row of finite values for each cell.</summary>
    public Observations Features =>
        _features ?? throw new InvalidOperationException("Only the distances of these cells are known.");

    /// <summary>The number of features; 0 if only distances are known.</summary>
    public int FeatureCount => _features?.Features ?? 0;

    /// <summary>The distances between the cells.</summary>
    public DistanceMatrix Distances => _distances.Value;

    /// <summary>A random stream that depends only on the job's seed, the replicate, and the two arguments.</summary>
    public SeededRandom Random(string purpose, int k = 0) => new(_seed, $"clusterer {purpose} {k}", _replicate);

    private static DistanceMatrix Measure(Observations features, IDistance distance)
    {
        var matrix = distance.Between(features);
        if (matrix.Count != features.Count || matrix.Values.LongLength * sizeof(double) != DistanceMatrix.Bytes(matrix.Count))
            throw new UnsuitableDataException(
                $"The distance '{distance.Name}' did not return one value for each pair of the {features.Count} cells. "
                + "Correct it.");
        if (matrix.FirstInvalid() is var (first, second))
            throw new UnsuitableDataException(
                $"The distance '{distance.Name}' is {matrix[first, second]} for a pair of cells, but must be finite "
                + "and not negative. Remove cells that are mostly missing values, or choose another distance.");
        return matrix;
    }
}
