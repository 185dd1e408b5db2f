using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Conclus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>Refuses before any map is drawn.</summary>
[Kind("require-components", 1)]
internal sealed record RequireComponents(Artifact<Points> Points, int Count) : GatherStep<GroupCounts>
{
    protected override GroupCounts Run(StepContext context) => context.Load(Points).Dimensions is var all && all < Count
        ? throw new InputException($"These cells have {all} components or features, not {Count}. Give --pcs of at most {all}.")
        : new([all]);
}

[Kind("draw-tsne", 1)]
internal sealed record DrawTsne(Artifact<Points> Points, CellSample Sample, MapSetting Setting, long Seed)
    : ReplicateStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var all = Sample.Of(context, context.Load(Points));
        var leading = Setting.Pcs == 0
            ? all
            : new(Setting.Pcs, [.. all.Values.Where((_, at) => at % all.Dimensions < Setting.Pcs)]);
        return Tsne.Embed(leading, new(Setting.Perplexity, Seed: Seed));
    }
}

/// <summary>One map of the sampled cells as the map of all kept ones.</summary>
[Kind("show-tsne", 1)]
internal sealed record ShowTsne(Artifact<Observations> Map, CellSample Sample) : GatherStep<Points>
{
    protected override Points Run(StepContext context)
    {
        var axes = context.Load(Map).Transposed();
        var (x, y) = (Sample.Spread(context, axes[0].ToArray()), Sample.Spread(context, axes[1].ToArray()));
        return new(2, [.. x.Zip(y).SelectMany(place => new[] { (float)place.First, (float)place.Second })]);
    }
}

/// <summary>The runs of one map and one radius, in which noise is absent.</summary>
[Kind("scan-map", 1)]
internal sealed record ScanMap(Artifact<Observations> Map, double Epsilon, int[] MinPoints) : ReplicateStep<LabelMatrix>
{
    protected override LabelMatrix Run(StepContext context)
    {
        var scan = new Dbscan(context.Load(Map), Epsilon);
        return new(Array.ConvertAll(MinPoints, least => scan.Cluster(least).ToClustering()));
    }
}

[Kind("join-scans", 1)]
internal sealed record JoinScans(Artifact<LabelMatrix>[] Scans) : GatherStep<LabelMatrix>
{
    protected override LabelMatrix Run(StepContext context) =>
        new(Arrays.Concat(context.LoadEach(Scans).Select(scan => scan.Columns)));
}

[Kind("grow-consensus-tree", 1)]
internal sealed record GrowConsensusTree(Artifact<LabelMatrix> Runs, Linkage Linkage) : CoClusteringStep<Dendrogram>
{
    protected override Dendrogram Run(StepContext context)
    {
        var runs = context.Load(Runs).Columns;
        return runs.Any(run => run.Clusters > 0)
            ? WorkingMemory.With(DistanceMatrix.Bytes(runs[0].Labels.Length), () => RunSimilarity.Tree(runs, Linkage))
            : throw new InputException("Every cell is noise in every DBSCAN run. Raise --epsilon; --trial suggests a value.");
    }
}

/// <summary>Part 0 has the clusters of the kept cells.</summary>
[Kind("cut-consensus", 1)]
internal sealed record CutConsensus(Artifact<Dendrogram> Tree, Artifact<LabelMatrix> Runs, int? K, CellSample Sample)
    : CoClusteringStep<Labelled>
{
    protected override Labelled Run(StepContext context)
    {
        var runs = context.Load(Runs).Columns;
        var clusters = Grouping.Of(context.Load(Tree).Cut(K ?? Math.Max(1, RunSimilarity.SuggestedClusters(runs))));
        var found = Sample.Extend(context, clusters.Labels, RunSimilarity.ToOwnCluster(runs, clusters));
        context.SavePart(0, found.Clusters);
        return found;
    }
}

/// <summary>The same for the one run of a trial.</summary>
[Kind("adopt-scan", 1)]
internal sealed record AdoptScan(Artifact<LabelMatrix> Runs, CellSample Sample) : GatherStep<Labelled>
{
    protected override Labelled Run(StepContext context)
    {
        var found = Sample.Extend(context, Grouping.Of(context.Load(Runs).Columns[0]).Labels, []);
        context.SavePart(0, found.Clusters);
        return found;
    }
}
