using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Members;
using ScClust.Numerics.Neighbours;

namespace ScClust.Grains.Methods.Ensembles;

[Kind("cluster-by-cidr", 1)]
internal sealed record ClusterByCidr(MemberInput Input, bool Smooth) : ReplicateStep<Member>
{
    /// <summary>The dissimilarities and their squares as floats, or those and Ward's distances.</summary>
    public static long Bytes(int cells) => 2 * DistanceMatrix.Bytes(cells);

    protected override Member Run(StepContext context) => Member.Attempt(MemberKind.Cidr, () =>
    {
        var cells = Input.Open(context);
        var (clusters, components) = WorkingMemory.With(Bytes(cells.Libraries.Length), () => Cidr.Cluster(cells, Smooth));
        var account = $"CIDR imputed dropouts and cut Ward's tree of {components} principal coordinates.";
        return Member.Of(MemberKind.Cidr, clusters.Labels, account) with { Components = components };
    });
}

[Kind("cluster-as-seurat", 2)]
internal sealed record ClusterAsSeurat(Artifact<Points> Points, CellSample Sample, double Resolution, long Seed)
    : ReplicateStep<Member>
{
    private const int Neighbourhood = 20;

    protected override Member Run(StepContext context) => Member.Attempt(MemberKind.Seurat, () =>
    {
        var points = Sample.Of(context, context.Load(Points));
        var graph =
            SharedNeighbours.ByJaccard(NearestNeighbours.Find(points, new(Math.Min(Neighbourhood, points.Count) - 1, Seed)));
        var found = ModularityClustering.Cluster(graph, new(Resolution: Resolution), Seed);
        if (found.Clusters == points.Count)
            throw new UnsuitableDataException($"At resolution {Resolution} no two cells join. Lower it, or give more cells.");
        return Member.Of(
            MemberKind.Seurat, found.Labels,
            $"Seurat's graph of {points.Dimensions} components was clustered at resolution {Resolution}.");
    });
}

/// <summary>Of the cells' own components, or of integrated ones. Unless the member is left out, part 0 is the map.</summary>
[Kind("map-for-peaks", 2)]
internal sealed record MapForPeaks(MemberInput? Input, int? Genes, Embedding? Integrated, CellSample Sample, long Seed)
    : ReplicateStep<Member>
{
    private const int Components = 50, FewCells = 200;

    protected override Member Run(StepContext context) => Member.Attempt(MemberKind.Tsne, () =>
    {
        var options = new TsneOptions(Perplexity: Sample.Count < FewCells ? 10 : 30, Seed: Seed, Dimensions: 3);
        if (Sample.Count < Tsne.LeastPoints(options))
            throw new UnsuitableDataException($"It needs {Tsne.LeastPoints(options)} cells.");
        var points = Input?.Open(context).Components(Components, Genes)
            ?? Sample.Of(context, context.Load(Integrated!.Points)).ToUnitLength();
        context.SavePart(0, Tsne.Embed(points, options));
        return Member.Of(MemberKind.Tsne, [], $"t-SNE mapped {points.Dimensions} components at perplexity {options.Perplexity}");
    });
}

[Kind("cluster-peaks", 1)]
internal sealed record ClusterPeaks(Artifact<Member> Mapped, int Most, long Seed) : ReplicateStep<Member>
{
    protected override Member Run(StepContext context) => context.Load(Mapped) is { Labels: null } failed
        ? failed
        : Member.Attempt(MemberKind.Tsne, () => Member.Of(
            MemberKind.Tsne, DensityPeaks.Cluster(context.Load(Mapped.Part<Observations>(0)), Most, Seed),
            $"{context.Load(Mapped).Account}, and k-means started from the best of 2 to {Most} density peaks."));
}
