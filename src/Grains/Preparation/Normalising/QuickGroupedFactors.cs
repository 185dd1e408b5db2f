using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>libscran's: grouped factors between the k-means clusters of each batch.</summary>
internal sealed record QuickGroupedFactors(MedianFactorOptions Options) : FactorMethod
{
    // The PCA takes all genes, so its cells are held whole. 200 cells for each of at most 50 centres place them well enough.
    private const int MostFitted = 10_000;

    public override Task<Artifact<CellValues>[]> RunAsync(JobContext job, Prepared cells) =>
        job.StageAsync("Size factors", async job =>
        {
            var batches = cells.Batches?.Cells ?? cells.Kept;
            var values = await QuickComponents.CentredAsync(job, await LibraryFactors.LogsAsync(job, cells), batches);
            var thinned = await job.RunAsync(new ThinGroups(batches.Labels, cells.Options.Seed, MostFitted));
            var sample = batches with { Labels = thinned };
            var moments = await GroupMoments.RunAsync(job, values, sample);
            var (genes, pieces) =
                await QuickComponents.ScaleAsync(job, values, sample, batch => new TakeVaryingGenes(moments, batch));
            var models = await Task.WhenAll(genes.Select(async (own, batch) =>
                own is null ? null : await job.RunAsync(new FitQuickCentres(pieces[batch], own.Part<ScaledGenes>(0)))));
            var nearest = await job.RunAllAsync(
                values.Blocks().Select(block => new FindNearestCentres(block, batches.Labels, models)));
            return await GroupedFactors.OfAsync(
                job, cells, await job.FetchAsync(new NumberCentres(nearest, batches.Labels)), Options);
        });

    public override string Words() => "Counts were divided by library sizes, corrected by median ratios between k-means clusters";
}

[Kind("take-varying-genes", 1)]
internal sealed record TakeVaryingGenes(Artifact<GeneMoments> Moments, int Group) : QuickGeneStep(Moments, Group)
{
    protected override QuickGenes Choose(double[] means, double[] variances)
    {
        var rows = TopGenes.Choose(variances, Math.Min(ushort.MaxValue, variances.Count(variance => variance > 0)));
        return new(rows, Arrays.Gather<double>(means, rows), Technical: 0);
    }
}

internal sealed record QuickCentres(ScaledGenes Genes, PcaModel Model, Observations Centres);

[Kind("fit-quick-centres", 1)]
internal sealed record FitQuickCentres(Artifact<ScaledCells>[] Pieces, Artifact<ScaledGenes> Genes) : ReplicateStep<QuickCentres>
{
    private const int Rank = 25, MostCentres = 50;

    protected override QuickCentres Run(StepContext context)
    {
        ScaledCells[] pieces = [.. context.LoadEach(Pieces)];
        var model = PrincipalComponents.Fit(pieces, new(Rank, Tolerance: 1e-3));
        var cells = Observations.Of(PrincipalComponents.Project(pieces, model));
        var seeds = Seeds.AlongPrincipalAxes(cells, Math.Min((int)Math.Sqrt(cells.Count), MostCentres));
        return new(context.Load(Genes), model, KMeans.From(cells, seeds, new KMeansOptions().Iterations).Centres);
    }
}

/// <summary>Labels count within each batch. A batch without centres is one cluster.</summary>
[Kind("find-nearest-centres", 1)]
internal sealed record FindNearestCentres(CellBlock Block, Artifact<Grouping> Batches, Artifact<QuickCentres>?[] Models)
    : BlockStep<Grouping>(Block)
{
    private const int CellsAtOnce = 1024;

    protected override Grouping Run(StepContext context)
    {
        var (values, labels) = (Block.Open(context), new int[Block.Cells]);
        foreach (var (members, fitted) in Block.Members(context.Load(Batches)).Zip(Models))
        {
            if (fitted is null || members is []) continue;
            var ((rows, scaling), model, centres) = context.Load(fitted);
            foreach (var cells in members.Chunk(CellsAtOnce))
            {
                var piece = ScaledCells.From(
                    values.Subset(Axis.Rows, rows).Subset(Axis.Columns, cells), scaling,
                    Numerics.Regression.Design.Mean(cells.Length));
                var nearest = KMeans.Nearest(Observations.Of(PrincipalComponents.Project([piece], model)), centres);
                foreach (var (cell, centre) in cells.Zip(nearest)) labels[cell] = centre;
            }
        }
        return new(labels.Max() + 1, labels);
    }
}

[Kind("number-centres", 1)]
internal sealed record NumberCentres(Artifact<Grouping>[] Blocks, Artifact<Grouping> Batches) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var (centres, batches) = (Arrays.Concat(context.LoadEach(Blocks).Select(block => block.Labels)), context.Load(Batches));
        return Groups.Save(
            context, 0,
            batches.Nest([.. batches.Members().Select(cells => Grouping.BySize(Arrays.Gather<int>(centres, cells)))]));
    }
}
