using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// A clustering algorithm for resampling consensus. One instance serves many threads. It must take all its randomness from
/// <see cref="Subsample.Random"/>, so that a replicate gives the same labels on every silo.
/// </summary>
public interface IClusterer
{
    /// <summary>The word by which users ask for it.</summary>
    string Name { get; }

    /// <summary>
    /// True if it reads <see cref="Subsample.Distances"/>, and so runs once for each distance that is asked for; false if it
    /// reads <see cref="Subsample.Features"/>.
    /// </summary>
    bool UsesDistances { get; }

    /// <summary>False if it finds the number of clusters itself, and gives the same labels for every k.</summary>
    bool UsesK => true;

    /// <summary>Whether its time or memory grows with the square of the cells.</summary>
    bool NeedsAllPairs => UsesDistances;

    /// <summary>The most cells in a subsample for which it is still practical.</summary>
    int MaxCells => NeedsAllPairs ? 20_000 : int.MaxValue;

    /// <summary>About the most memory that one call takes, with the features and distances that it reads.</summary>
    long Bytes(int cells, int features, int largestK) =>
        4L * sizeof(double) * cells * (features + largestK) + (NeedsAllPairs ? 2 * DistanceMatrix.Bytes(cells) : 0);

    /// <summary>Why it cannot run on subsamples of this shape, as a sentence with the remedy; null if it can.</summary>
    string? Objection(int cells, int features, int largestK) => null;

    /// <summary>
    /// Clusters one subsample for every k, so that a tree or a basis is built once. Each k is below the number of cells.
    /// </summary>
    /// <returns>
    /// For each k, a label per cell: any number from 0, or a negative one for a cell left out. Null where the fit failed.
    /// </returns>
    IReadOnlyList<int[]?> Cluster(Subsample subsample, IReadOnlyList<int> ks);
}
