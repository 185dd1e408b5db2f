using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Markers;

namespace ScClust.Grains.Methods.Markers;

/// <summary>The words of <c>--rank-by</c>: the mean of an effect over the other groups, or Wilcoxon's statistic.</summary>
internal enum MarkerRanking
{
    CohensD = 0,
    Auc = 1,
    LogFoldChange = 2,
    DeltaDetected = 3,
    Wilcoxon = 4,
}

/// <summary>Which genes each group lists, and in what order. The limits are Seurat's, and by default let all pass.</summary>
internal sealed record MarkerListing(MarkerRanking Ranking = MarkerRanking.CohensD, int? Top = null)
{
    public double MinShare { get; init; }

    public double MinShareDifference { get; init; }

    public double MinFoldChange { get; init; }

    public bool OnlyPositive { get; init; }

    /// <summary>Whether to write the listed genes' effects against each other group too.</summary>
    public bool Pairwise { get; init; }
}

/// <summary>libscran's marker scores and Seurat's tests, for any labels.</summary>
[Kind("markers", 1)]
internal sealed record MarkersWorkflow(
    Dataset Data, PreparationOptions Preparation, GroupChoice By, double Threshold, MarkerListing Listing) : Workflow
{
    // A stratum's moments of a gene, in a block's result and in the merged one.
    private const int BytesPerStratum = 40;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var (basis, groups, options) = await PrepareAsync(job);
        var (values, batches) = (basis.Values, basis.Cells.Batches?.Cells);
        var strata = batches is null ? groups.Cells : await job.FetchAsync(new CrossGroups(groups.Cells.Labels, batches.Labels));
        var moments = await job.StageAsync("Moments", job => GroupMoments.RunAsync(job, values, strata));

        // Seurat takes values that it did not normalise to be natural logarithms.
        var logBase = Data.Values == ValueKind.LogNormalised ? Math.E : basis.Cells.Values.Normaliser.LogBase();
        var run = RankGenes.GroupsPerPart(values.Genes, groups.Names.Length);
        var ranks = await job.StageAsync("Ranks", async job => await job.RunAllAsync(
            (await RegroupByGene.AllAsync(job, values, strata)).Select(pieces => new RankGenes(pieces, options, logBase, run))));
        return await job.StageAsync("Tables", async job =>
        {
            var evidence = new MarkerEvidence(moments, ranks, run, options, groups.Names, basis.Names, HasFoldChanges());
            var lists = await job.RunAllAsync(groups.Names.Select((_, group) => new ListMarkers(evidence, Listing, group)));
            var own = await job.RunAsync(new DescribeMarkers(evidence, Listing, lists, groups, basis.Cells.Kept.Labels));
            return (await job.RunAsync(new TabulateStep(basis.Cells) { Own = own })).Key;
        });
    }

    private bool HasFoldChanges() => Data.Values is not (ValueKind.Scaled or ValueKind.Features);

    private async Task<(StepValues, Combinations, MarkerOptions)> PrepareAsync(JobContext job)
    {
        if (!HasFoldChanges() && (Listing.MinFoldChange > 0 || Listing.OnlyPositive))
            throw new InputException(
                $"Values read as {Data.Values.Word()} have no fold changes. Leave out --logfc-threshold and --only-pos.");
        var basis = await StepValues.OfAsync(job, Data, Preparation);
        var blocks = basis.Cells.Batches?.Cells.Count ?? 1;
        var most = Math.Min(Conclusion.MostCompared, basis.MostGroups(BytesPerStratum) / blocks);
        var groups = await job.FetchAsync(new CombineColumns(Data.Metadata, By, basis.Cells.Kept.Labels, most));
        return groups.Names.Length > 1
            ? (basis, groups, new(blocks, Threshold, Preparation.Batch?.Weights))
            : throw new InputException("Markers compare groups, and these cells form only one. Give labels with at least two.");
    }
}
