namespace ScClust.Numerics.Distances;

/// <summary>A dissimilarity between cells. One instance serves many threads, and must give the same bits on every silo.</summary>
public interface IDistance
{
    /// <summary>The word by which users ask for it.</summary>
    string Name { get; }

    /// <summary>
    /// Measures every pair of cells; values must be finite and not negative. <see cref="DistanceMatrix.From"/> makes the matrix
    /// from a function of two cells.
    /// </summary>
    DistanceMatrix Between(Observations cells);
}
