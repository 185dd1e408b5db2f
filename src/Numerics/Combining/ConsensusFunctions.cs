using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>The settings of all consensus functions; each reads its own.</summary>
/// <param name="K">The number of classes; by default the most that any clustering has.</param>
/// <param name="Links">For LCE.</param>
/// <param name="Seed">For samples and random starts.</param>
internal sealed record CombiningOptions(int? K, LinkOptions Links, long Seed)
{
    /// <summary>For RSEC's rule.</summary>
    public ProportionOptions Proportion { get; init; } = new();

    public int Classes(Clustering[] clusterings) => K ?? clusterings.Max(clustering => clustering.Clusters);
}

/// <summary>A way to make one clustering of many.</summary>
/// <param name="Name">The word by which users ask for it.</param>
/// <param name="Flags">The options that it reads.</param>
/// <param name="Combine">The function.</param>
internal sealed record ConsensusFunction(
    string Name, string[] Flags, Func<Clustering[], CombiningOptions, ConsensusLabels> Combine);

internal static class ConsensusFunctions
{
    /// <summary>The first is the default.</summary>
    public static ConsensusFunction[] All { get; } =
    [
        new("majority", [], (labels, _) => MajorityVote.Combine(labels)),
        new("kmodes", ["--k"], (labels, with) => KModes.Combine(labels, with.Classes(labels), with.Seed)),
        new("cspa", ["--k"], (labels, with) => ConsensusClasses.ByRows(labels, with.Classes(labels), with.Seed)),
        new("lce", ["--k", "--sim-mat", "--dc"],
            (labels, with) => LinkEnsemble.Combine(labels, with.Classes(labels), with.Links, with.Seed)),
        new("proportion", ["--proportion", "--min-size", "--prop-unassigned", "--when-unassign", "--cluster-function"],
            (labels, with) => ProportionRule.Combine(labels, with.Proportion, with.Seed)),
    ];

    public static ConsensusFunction Find(string name) => Named.Single(All, function => function.Name, name, "consensus function");
}
