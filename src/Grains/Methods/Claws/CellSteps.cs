using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Claws;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.Claws;

/// <summary>Work on a run of points, where its piece is cached.</summary>
internal abstract record RunStep<TResult>(PointRun Cells, bool ByDirection) : ChunkStep<TResult> where TResult : class
{
    protected sealed override ArtifactKey Home() => Cells.Piece.Key;

    protected Observations Open(StepContext context) =>
        Observations.Of(ByDirection ? Cells.Open(context).ToUnitLength() : Cells.Open(context));
}

[Kind("reduce-cells", 1)]
internal sealed record ReduceCells(PointRun Cells, bool ByDirection, MedoidRounds Rounds, Shuffle Shuffle)
    : RunStep<Candidates>(Cells, ByDirection)
{
    protected override Candidates Run(StepContext context)
    {
        var cells = Candidates.From(Cells.Start, Open(context), weighted: true);
        return Rounds.Reduce(cells.Subset(cells.Order(Shuffle.Stream())));
    }
}

/// <summary>Sums the points by their nearest medoid. Part 0 has their labels.</summary>
[Kind("nearest-medoids", 1)]
internal sealed record NearestMedoids(PointRun Cells, bool ByDirection, Artifact<Candidates> Medoids)
    : RunStep<Synchrones>(Cells, ByDirection)
{
    protected override Synchrones Run(StepContext context)
    {
        var (cells, medoids) = (Open(context), context.Load(Medoids).Features);
        var (labels, sums) = (KMeans.Nearest(cells, medoids), Synchrones.Empty(medoids.Count, medoids.Features));
        for (var cell = 0; cell < labels.Length; cell++) sums.Add(labels[cell], cells[cell]);
        context.SavePart(0, new Grouping(medoids.Count, labels));
        return sums;
    }
}

[Kind("block-pseudo-bulk", 1)]
internal sealed record BlockPseudoBulk(CellBlock Block, Artifact<Grouping> Groups, Artifact<ChosenGenes> Genes)
    : BlockStep<Synchrones>(Block)
{
    protected override Synchrones Run(StepContext context)
    {
        var groups = context.Load(Groups);
        return PseudoBulk.Sum(Block.Open(context), Block.Of(groups.Labels), groups.Groups, context.Load(Genes).Genes);
    }
}

[Kind("merge-pseudo-bulk", 1)]
internal sealed record MergePseudoBulk(Artifact<Synchrones>[] Blocks) : GatherStep<Observations>
{
    protected override Observations Run(StepContext context) => PseudoBulk.Profiles(Synchrones.Merge(context.LoadEach(Blocks)));
}

/// <summary>PAM on the groups' profiles, or else on their mean points, with each group weighed by its cells.</summary>
[Kind("cluster-groups", 1)]
internal sealed record ClusterGroups(Artifact<Synchrones> Groups, Artifact<Observations>? Profiles, int K)
    : ReplicateStep<Grouping>
{
    protected override Grouping Run(StepContext context)
    {
        var groups = context.Load(Groups);
        var distances = Profiles is null
            ? CoordinateDistances.Euclidean(groups.Means())
            : CorrelationDistances.Pearson(context.Load(Profiles), absolute: false);
        var fit = Pam.Fit(distances, Math.Min(K, distances.Count), Array.ConvertAll(groups.Sizes, size => (double)size));
        return new(fit.Medoids.Length, fit.Labels);
    }
}

/// <summary>The cells that stand for the groups in a neighbour graph, and the group of each.</summary>
internal sealed record Delegates(Artifact<Points> Points, Artifact<Grouping> Groups, int Count);

/// <summary>
/// A neighbour graph knows no weights, so each group sends cells in proportion to its own, and a small one a few more.
/// </summary>
[Kind("draw-delegates", 1)]
internal sealed record DrawDelegates(PointRun[] Pieces, Artifact<Grouping> Groups, int Medoids, long Seed) : GatherStep<Delegates>
{
    // The fewest fill a neighbourhood of the graph, so that a rare type with one medoid can stand alone.
    private const int PerMedoid = 40, Fewest = 20;

    protected override Delegates Run(StepContext context)
    {
        var groups = context.Load(Groups);
        var cells = StratifiedSample.Draw(groups, PerMedoid * Medoids, Fewest, new(Seed, "claws delegates"));
        return new(
            context.SavePart(0, PointRun.Gather(context, Pieces, cells)),
            context.SavePart(1, groups with { Labels = Arrays.Gather<int>(groups.Labels, cells) }), cells.Length);
    }
}

/// <summary>Gives each group the commonest cluster of its delegates, the lowest on ties.</summary>
[Kind("elect-clusters", 1)]
internal sealed record ElectClusters(Artifact<Grouping> Groups, Artifact<Grouping> Clusters) : GatherStep<Grouping>
{
    protected override Grouping Run(StepContext context) => context.Load(Groups).Commonest(context.Load(Clusters));
}
