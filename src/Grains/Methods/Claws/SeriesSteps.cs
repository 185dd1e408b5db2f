using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Claws;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Series;

namespace ScClust.Grains.Methods.Claws;

[Kind("block-contributions", 1)]
internal sealed record BlockContributions(CellBlock Block, ContributionOptions Options) : BlockStep<Candidates>(Block)
{
    protected override Candidates Run(StepContext context)
    {
        var values = Block.Open(context);
        var (reader, levels) = (values.Read(Axis.Columns), Observations.Zeros(Block.Cells, Contributions.Levels(values.Rows)));
        var contributions = new Contributions(values.Rows, WaveletFilters.Taps(Options.Filter), Options.Kind);
        for (var series = 0; series < Block.Cells; series++) contributions.Write(reader.Dense(series), levels.Row(series));
        return Candidates.From(Block.Start, levels, weighted: false);
    }
}

[Kind("keep-candidates", 1)]
internal sealed record KeepCandidates(Artifact<Candidates> List, int[] Ids) : GatherStep<Candidates>
{
    protected override Candidates Run(StepContext context) => context.Load(List).Only(Ids);
}

[Kind("block-curves", 1)]
internal sealed record BlockCurves(CellBlock Block, int[] Series) : BlockStep<Candidates>(Block)
{
    protected override Candidates Run(StepContext context) =>
        new(Series, Observations.OfColumns(Block.Open(context), [.. Series.Select(id => id - Block.Start)]), []);
}

[Kind("order-curves", 1)]
internal sealed record OrderCurves(Artifact<Candidates>[] Blocks, int[] Series) : GatherStep<Observations>
{
    protected override Observations Run(StepContext context) =>
        Candidates.Concat([.. context.LoadEach(Blocks)]).Only(Series).Features;
}

/// <summary>Sums a block's series, or those among the members, by their nearest curve. Part 0 has their labels.</summary>
[Kind("block-synchrones", 1)]
internal sealed record BlockSynchrones(CellBlock Block, Artifact<Observations> Medoids, Artifact<Candidates>? Members)
    : BlockStep<Synchrones>(Block)
{
    private const int SeriesAtOnce = 512;

    protected override Synchrones Run(StepContext context)
    {
        var (values, medoids, labels) = (Block.Open(context), context.Load(Medoids), new List<int>());
        var own = Members is null
            ? Arrays.Sequence(Block.Cells)
            : [.. context.Load(Members).Ids.Select(id => id - Block.Start).Where(place => (uint)place < Block.Cells).Order()];
        var synchrones = Synchrones.Empty(medoids.Count, medoids.Features);
        foreach (var some in own.Chunk(SeriesAtOnce))
        {
            var series = Observations.OfColumns(values, some);
            labels.AddRange(KMeans.Nearest(series, medoids));
            for (var one = 0; one < some.Length; one++) synchrones.Add(labels[^(some.Length - one)], series[one]);
        }
        context.SavePart(0, new Grouping(medoids.Count, [.. labels]));
        return synchrones;
    }
}

[Kind("sum-wer-tile", 1)]
internal sealed record SumWerTile(Artifact<Observations> Curves, WerTile Tile, WerOptions Options) : ReplicateStep<WerSums>
{
    protected override WerSums Run(StepContext context) => Wer.Sum(context.Load(Curves), Tile, Options);
}

[Kind("cluster-curves", 1)]
internal sealed record ClusterCurves(Artifact<WerSums>[] Tiles, int Curves, int Length, WerOptions Options, int K)
    : GatherStep<PamResult>
{
    protected override PamResult Run(StepContext context) =>
        Pam.Fit(Wer.Join(Curves, Length, Options, context.LoadEach(Tiles)), Math.Min(K, Curves));
}
