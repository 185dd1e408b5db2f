using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>How CSPA cuts the consensus matrix: by a tree as diceR does, or as a graph as SAFE does.</summary>
internal enum CspaCut
{
    Tree,
    Graph,
}

/// <summary>The settings of all consensus functions; each reads its own.</summary>
/// <param name="K">The number of classes; by default the most that any clustering has.</param>
/// <param name="Links">For LCE.</param>
/// <param name="Seed">For samples and random starts.</param>
internal sealed record CombiningOptions(int? K, LinkOptions Links, long Seed)
{
    public const int MostTried = 200, UsualStarts = 50;

    /// <summary>For RSEC's rule.</summary>
    public ProportionOptions Proportion { get; init; } = new();

    /// <summary>For the functions that choose their number of classes: the least to try, where K is the most.</summary>
    public int? LeastK { get; init; }

    public CspaCut Cut { get; init; }

    /// <summary>By what factor a part of a graph may weigh more or less than the mean; by default ANMI chooses.</summary>
    public double? Balance { get; init; }

    /// <summary>The mixture's random starts.</summary>
    public int Starts { get; init; } = UsualStarts;

    public int Classes(Clustering[] clusterings) => K ?? clusterings.Max(clustering => clustering.Clusters);

    /// <summary>The numbers of classes to try, given each clustering's and the most that can be told apart.</summary>
    public int[] Range(int[] clusters, int possible)
    {
        if (possible == 0) throw new UnsuitableDataException("No cell has a label. Give clusterings that label some.");
        if ((K ?? clusters.Max()) is > MostTried and var asked)
            throw new UnsuitableDataException(
                $"This function tries at most {MostTried} classes, not {asked:N0}. Give a lower --k, such as 2..20.");
        var most = Math.Min(K ?? clusters.Max(), possible);
        var least = Math.Min(LeastK ?? K ?? 2, most);
        return [.. Enumerable.Range(least, most - least + 1)];
    }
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
        new("cspa", ["--k", "--cut", "--balance"], (labels, with) => with.Cut == CspaCut.Graph
            ? HypergraphConsensus.Cspa(labels, with)
            : ConsensusClasses.ByRows(labels, with.Classes(labels), with.Seed)),
        new("lce", ["--k", "--sim-mat", "--dc"],
            (labels, with) => LinkEnsemble.Combine(labels, with.Classes(labels), with.Links, with.Seed)),
        new("proportion", ["--proportion", "--min-size", "--prop-unassigned", "--when-unassign", "--cluster-function"],
            (labels, with) => ProportionRule.Combine(labels, with.Proportion, with.Seed)),
        new("mcla", ["--k", "--balance"], HypergraphConsensus.Mcla),
        new("hgpa", ["--k", "--balance"], HypergraphConsensus.Hgpa),
        new("same", ["--k", "--rep"], MixtureConsensus.Combine),
    ];

    public static ConsensusFunction Find(string name) => Named.Single(All, function => function.Name, name, "consensus function");
}
