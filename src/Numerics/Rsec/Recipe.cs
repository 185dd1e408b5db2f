using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Rsec;

/// <summary>What a branch must pass to be a cluster of hierarchical01.</summary>
internal enum BranchRule
{
    /// <summary>No two of its cells are further apart than alpha.</summary>
    Maximum,

    /// <summary>No cell is further than alpha from the branch's cells on average.</summary>
    Average,
}

/// <summary>What the tree of hierarchical01 is built on.</summary>
internal enum TreeDistance
{
    /// <summary>The distances themselves.</summary>
    AsDist,

    /// <summary>The Euclidean distance between their rows.</summary>
    Dist,
}

internal enum ClusterOrder
{
    Size,
    Best,
}

/// <summary>Which cells a subsample's clustering labels.</summary>
internal enum Classify
{
    All,
    InSample,
    OutOfSample,
}

/// <summary>The settings of the cluster functions; each reads its own. The defaults are clusterExperiment's.</summary>
internal sealed record FunctionOptions(
    Linkage Linkage = Linkage.Complete, BranchRule Rule = BranchRule.Maximum, TreeDistance Tree = TreeDistance.AsDist,
    int MinCore = 2, int Starts = 1, double Power = 2, long Seed = 0);

/// <summary>The options of mainClustering, but for alpha.</summary>
/// <param name="Function">The cluster function.</param>
/// <param name="K">For a function that takes k.</param>
/// <param name="MinSize">Smaller clusters are unassigned.</param>
/// <param name="Order">How clusters are numbered.</param>
/// <param name="FindBestK">Whether k is chosen by the mean silhouette width.</param>
/// <param name="KRange">Among which; by default k - 2 to k + 20, or 2 to 20.</param>
/// <param name="SilCutoff">If given, cells whose width is at most this are unassigned.</param>
/// <param name="Distance">Between features; by default Euclidean, or (1 - r) / 2 for a function that takes alpha.</param>
internal sealed record MainOptions(
    string Function, int? K = null, int MinSize = 1, ClusterOrder Order = ClusterOrder.Size, bool FindBestK = false,
    int[]? KRange = null, double? SilCutoff = null, string? Distance = null)
{
    public bool NeedsWidths => FindBestK || SilCutoff is not null || Order == ClusterOrder.Best;

    /// <summary>The values of k to fit to so many cells.</summary>
    public int[] Ks(int cells) => !FindBestK
        ? [K!.Value]
        : Array.FindAll(KRange ?? [.. K is { } near ? Enumerable.Range(near - 2, 23) : Enumerable.Range(2, 19)],
            k => k >= 2 && k < cells);
}

/// <summary>The options of subsampleClustering. The function takes either <c>K</c> or <c>Alpha</c>.</summary>
internal sealed record SubsampleOptions(
    string Function, int? K, double? Alpha = null, int Replicates = 100, double Share = 0.7, Classify Classify = Classify.All,
    string? Distance = null)
{
    /// <summary>A half rounds to even, as in R.</summary>
    public int Drawn(int cells) => (int)Math.Round(Share * cells);
}

/// <summary>The options of seqCluster.</summary>
/// <param name="K0">The first k.</param>
/// <param name="Beta">The Jaccard index from which a cluster counts as the same at k and k + 1.</param>
/// <param name="TopCan">
/// How many clusters are candidates or, below 1, the share of the cells that they must hold; 0 is all.
/// </param>
/// <param name="RemainN">The search stops below so many cells.</param>
/// <param name="KMin">The first k falls by one with each cluster found, down to this.</param>
/// <param name="KMax">The search stops above this k; by default k0 + 10.</param>
internal sealed record SequentialOptions(
    int K0, double Beta = 0.9, double TopCan = 0.01, int RemainN = 30, int KMin = 3, int? KMax = null)
{
    public int LastK => KMax ?? K0 + 10;
}

/// <summary>One clustering, with nothing set that would have no effect. Under a sequential search no k is set yet.</summary>
/// <param name="Reduction">What becomes of the genes.</param>
/// <param name="Main">The last step.</param>
/// <param name="Alpha">Null if its function takes k.</param>
/// <param name="Subsample">If given, the last step clusters the labels that subsamples give.</param>
/// <param name="Sequential">If given, those steps are repeated to take out one cluster at a time.</param>
internal sealed record Recipe(
    Reduction Reduction, MainOptions Main, double? Alpha, SubsampleOptions? Subsample, SequentialOptions? Sequential)
{
    /// <summary>With the reduction fitted to the size of an input.</summary>
    public Recipe For(int genes, int cells) => this with { Reduction = Reduction.For(genes, cells) };

    /// <summary>One round of the sequential search.</summary>
    public Recipe At(int k) => this with
    {
        Main = Alpha is null ? Main with { K = k } : Main,
        Subsample = Subsample is null ? null : Subsample with { K = k },
        Sequential = null,
    };
}
