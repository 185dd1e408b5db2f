using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>scran's computeSumFactors, within rough clusters or the groups of a metadata column.</summary>
internal sealed record PooledSizeFactors : FactorMethod
{
    public PoolOptions Pools { get; init; } = new();

    public RoughClusters Clusters { get; init; } = new();

    /// <summary>In place of the clusters.</summary>
    public string? Column { get; init; }

    public override bool HasSupplement() => true;

    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.StageAsync("Size factors", async job =>
        {
            var (groups, note) = Column is null
                ? await Clusters.RunAsync(job, cells)
                : ((await job.FetchAsync(ReadFactor.Of(cells.Data, Column, "--factor-groups", cells.Kept))).Cells, "");
            var metrics = cells.Quality!.Metrics;
            var plan = await job.FetchAsync(new PlanPools(groups.Labels, metrics, Pools));
            var pooled = await job.RunAllAsync((await GroupValues.SplitAsync(job, cells.Counts(), plan.Clusters))
                .Select((counts, cluster) => new PoolCluster(counts, plan, cluster, metrics, Pools.Sizes)));
            return new[] { await job.RunAsync(new JoinClusterFactors(pooled, plan, Pools.Sizes.Min(), note)) };
        });

    public override string Words() => "Counts were divided by size factors from pooling and deconvolution"
        + (Column is null ? "" : $" within the groups of {InputFile.Quote(Column)}");
}

internal sealed record PoolPlan(Groups Clusters, double MinMean);

[Kind("plan-pools", 1)]
internal sealed record PlanPools(Artifact<Grouping> Clusters, Artifact<RnaMetrics> Metrics, PoolOptions Options)
    : GatherStep<PoolPlan>
{
    protected override PoolPlan Run(StepContext context)
    {
        var clusters = context.Load(Clusters);
        double[] totals = [.. context.Load(Metrics).Totals.Where((_, cell) => clusters.Labels[cell] >= 0)];
        return new(Groups.Save(context, 0, clusters.Divide(Options.MostCells, inTurn: true)), Options.MinMeanFor(totals));
    }
}

[Kind("pool-cluster", 1)]
internal sealed record PoolCluster(
    GroupValues Counts, PoolPlan Plan, int Cluster, Artifact<RnaMetrics> Metrics, int[] Sizes)
    : ReplicateStep<PooledCluster>
{
    protected override PooledCluster Run(StepContext context) => PooledFactors.OfCluster(
        Counts.Open(context),
        Arrays.Gather<double>(context.Load(Metrics).Totals, context.Load(Plan.Clusters.Labels).Members()[Cluster]), Sizes,
        Plan.MinMean);
}

/// <summary>Part 0 is a <see cref="Supplement"/>.</summary>
[Kind("join-cluster-factors", 1)]
internal sealed record JoinClusterFactors(Artifact<PooledCluster>[] Pooled, PoolPlan Plan, int SmallestPool, string Note)
    : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var clusters = context.Load(Plan.Clusters.Labels);
        var reference = context.LoadEach(Pooled).MaxBy(own => PooledFactors.Breadth(own.Profile))!.Profile;
        var (factors, repaired) = (Array.ConvertAll(clusters.Labels, _ => double.NaN), 0);
        foreach (var (own, cells) in context.LoadEach(Pooled).Zip(clusters.Members()))
        {
            var rescaling = PooledFactors.Rescaling(own.Profile, reference, Plan.MinMean);
            foreach (var (cell, factor) in cells.Zip(own.Factors)) factors[cell] = factor * rescaling;
            repaired += own.Repaired;
        }

        List<string> warnings = [];
        if (repaired > 0)
            warnings.Add(
                $"The pooled size factors of {repaired:N0} cells were not positive, and come from their number of genes instead. "
                + "Such cells are usually too shallow to keep.");
        if (Plan.Clusters.Sizes.Where(size => size < SmallestPool).Sum() is > 0 and var unpooled)
            warnings.Add(
                $"{unpooled:N0} cells are in groups smaller than any pool, within which their factors follow their totals.");
        context.SavePart(0, new Supplement(new([new("pooledClusters", Pooled.Length)], [.. warnings], Note == "" ? [] : [Note]))
        {
            Methods = Note,
        });
        return new(factors);
    }
}
