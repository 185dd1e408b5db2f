using ScClust.Grains.Steps;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Resampling;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>Variants by name, as they travel between silos.</summary>
/// <param name="Algorithms">Built-in or added clusterers.</param>
/// <param name="Distances">Built-in or added distances; none if the input is distances.</param>
/// <param name="Clusterers">The settings of the built-in clusterers.</param>
/// <param name="Measures">The settings of the built-in distances.</param>
/// <param name="Builds">See <see cref="Additions.Builds"/>.</param>
internal sealed record VariantChoice(
    string[] Algorithms, string[] Distances, ClustererOptions Clusterers, DistanceOptions Measures, string Builds = "")
{
    public VariantChoice On(Additions silo) => this with { Builds = silo.Builds([.. Algorithms, .. Distances]) };

    public Variant[] Find(Additions silo)
    {
        var added = silo.Matching([.. Algorithms, .. Distances], Builds);
        return Variant.Cross(
            ClustererCatalogue.Find(Algorithms, Clusterers, added.Clusterers),
            [.. Distances.Select(name => DistanceCatalogue.Find(name, Measures, added.Distances))
                .DistinctBy(distance => distance.Name)]);
    }
}

/// <summary>What the tree of consensus classes is built on.</summary>
internal enum ClassTree
{
    /// <summary>1 - consensus, as in ConsensusClusterPlus.</summary>
    Consensus,

    /// <summary>The distance between rows of the matrix, as in diceR.</summary>
    Rows,
}

/// <summary>The options of <c>cluster consensus</c>.</summary>
internal sealed record ResamplingRequest(VariantChoice Variants, ResamplingOptions Resampling, int Replicates)
{
    /// <summary>How to prepare all cells at once, if at all.</summary>
    public PreparationOptions? Preparation { get; init; }

    public int? Sample { get; init; }

    public ClassTree Tree { get; init; }

    /// <summary>The simulated data sets by which k is chosen; without any, the lowest PAC wins.</summary>
    public int Nulls { get; init; } = 9;

    /// <summary>The bounds of the PAC that is reported.</summary>
    public double Lower { get; init; } = 0.1;

    public double Upper { get; init; } = 0.9;

    /// <summary>The values of k whose whole consensus matrix is written.</summary>
    public int[] Matrices { get; init; } = [];
}
