using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.GraphConsensus;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.DropClust;

/// <summary>A block's cells of one group, with their values in some genes as coordinates.</summary>
[Kind("gene-points", 1)]
internal sealed record GenePoints(CellBlock Block, Artifact<Grouping> Cells, Artifact<GeneList> Genes) : BlockStep<Points>(Block)
{
    public static Points Of(StepContext context, CellBlock block, Artifact<Grouping> cells, Artifact<GeneList> genes) =>
        Points.OfColumns(block.Open(context).Subset(Axis.Rows, context.Load(genes).Rows), block.Members(context.Load(cells))[0]);

    protected override Points Run(StepContext context) => Of(context, Block, Cells, Genes);
}

/// <summary>Random cells: the pool for a sample of the given size, or exactly so many.</summary>
[Kind("draw-pool", 1)]
internal sealed record DrawPool(Artifact<Grouping> Kept, int? Size, bool Exactly, long Seed) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var (kept, random) = (context.Load(Kept), new SeededRandom(Seed, "dropclust pool"));
        var cells = kept.Sizes()[0];
        var drawn = Exactly ? random.Sample(cells, Size!.Value) : StructuredSample.Pool(cells, Size, random);
        return Groups.Save(context, 0, kept.Nest([Grouping.Marking(drawn, cells)]));
    }
}

/// <summary>Part 0 is the order.</summary>
[Kind("index-pool", 1)]
internal sealed record IndexPool(Artifact<Points>[] Blocks, long Seed) : GatherStep<NeighbourIndex>
{
    protected override NeighbourIndex Run(StepContext context)
    {
        var points = Points.Concat([.. context.LoadEach(Blocks).Select(block => block.ToUnitLength())]);
        var index = NeighbourIndex.Build(points, new(StructuredSample.GraphNeighbours, Seed));
        context.SavePart(0, new CellOrder(index.Order));
        return index;
    }
}

[Kind("thin-pool", 1)]
internal sealed record ThinPool(
    Artifact<NeighbourLists> Neighbours, Artifact<CellOrder> Order, Artifact<Grouping> Pool, int? Size, SamplingShares Shares,
    long Seed) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var (graph, order) = (StructuredSample.NeighbourGraph(context.Load(Neighbours)), context.Load(Order).Cells);
        var drawn = Arrays.Gather<int>(order, StructuredSample.FromPool(graph, Size, Shares, new(Seed, "structured sample")));
        return drawn.Length >= DropClustWorkflow.FewestCells
            ? Groups.Save(context, 0, context.Load(Pool).Nest([Grouping.Marking(drawn, order.Length)]))
            : throw new InputException(
                $"A sample of {drawn.Length} cannot stand for these cells. Raise --nsamples, or --pinit and --pfin.");
    }
}

/// <summary>Part 0 has the sample in these genes.</summary>
[Kind("choose-component-genes", 1)]
internal sealed record ChooseComponentGenes(Artifact<Points> Sample, Artifact<GeneList> Variable, int Count)
    : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context)
    {
        var sample = context.Load(Sample);
        var places = ComponentGenes.Choose(sample, Count);
        context.SavePart(0, new Points(
            places.Length, Arrays.Concat(Enumerable.Range(0, sample.Count).Select(cell => Arrays.Gather(sample[cell], places)))));
        return new(Arrays.Gather<int>(context.Load(Variable).Rows, places));
    }
}

/// <summary>Gives the clusters by falling size.</summary>
[Kind("cluster-sample", 1)]
internal sealed record ClusterSample(Artifact<Points> Points, bool ByDirection, SampleClusterer Clusterer)
    : ReplicateStep<Grouping>
{
    /// <summary>Gives the bytes that the pairs of so many cells take, or refuses them.</summary>
    public static long RequireRoom(SampleClusterer clusterer, int cells)
    {
        var bytes = clusterer.Method == SampleMethod.Hclust ? 2 * DistanceMatrix.Bytes(cells) : 0;
        return bytes == 0 || (bytes <= WorkingMemory.Budget && cells <= DistanceMatrix.MaxCount)
            ? bytes
            : throw new InputException(
                $"A tree of {cells:N0} cells needs {bytes / 1e9:0.#} GB for all their pairs; a silo has "
                + $"{WorkingMemory.Budget / 1e9:0.#} GB for it, and takes {DistanceMatrix.MaxCount:N0} cells at most. "
                + "Cluster fewer with --nsamples, or use --method louvain.");
    }

    protected override Grouping Run(StepContext context)
    {
        var points = context.Load(Points);
        var found = WorkingMemory.With(RequireRoom(Clusterer, points.Count), () => Clusterer.Cluster(points, ByDirection));
        return found.Groups > 0 ? Grouping.BySize(found.Labels) : throw new InputException(
            $"No cluster was found among the {points.Count:N0} cells that were clustered. "
            + (Clusterer.Method == SampleMethod.Hclust
                ? "Lower --min-cluster-size, or raise --deep-split."
                : "Check that their values vary."));
    }
}
