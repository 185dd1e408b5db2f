using ScClust.Formats;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Filtering;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The normalised values of the kept cells, or the method's residuals.</summary>
[Kind("normalize", 1)]
internal sealed record NormaliseWorkflow(Dataset Data, PreparationOptions Preparation, bool Residuals = false) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        var values = !Residuals ? cells.Values
            : cells.Through(cells.Genes.Residuals?.Values ?? throw new InputException("This method has no residuals. Leave out --residuals."));
        var rows = await KeptRows.OfAsync(job, cells, guides: false);
        var matrix = await job.StageAsync("Matrix", job => ResultMatrix.OfAsync(job, Data, values, cells.Kept.Labels, rows));
        var factors = await job.RunAsync(new DescribeNormaliser(cells.Values.Normaliser, cells.Kept.Labels));
        return (await job.RunAsync(new TabulateStep(cells) { Own = factors, Matrix = matrix })).Key;
    }
}

[Kind("describe-normaliser", 1)]
internal sealed record DescribeNormaliser(Normaliser Normaliser, Artifact<Grouping> Kept) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var kept = context.Load(Kept).Members()[0];
        var columns = Normaliser.CellColumns(context).Select(own => own with { Numbers = Numerics.Arrays.Gather<double>(own.Numbers, kept) });
        return new([.. columns], [], [], Remarks.None);
    }
}

/// <summary>The genes that were not filtered, the antibodies, and the guides if they are wanted.</summary>
[Kind("kept-rows", 1)]
internal sealed record KeptRows(Artifact<GeneList> Genes, Artifact<FeatureRows> Features, bool Guides) : GatherStep<GeneList>
{
    /// <summary>Null if they are all rows.</summary>
    public static async Task<Artifact<GeneList>?> OfAsync(JobContext job, Prepared cells, bool guides) => cells.Quality?.Genes is { } genes
        ? await job.RunAsync(new KeptRows(genes, await job.RunAsync(new SortFeatures(cells.Data.GeneNames, null, null)), guides))
        : null;

    protected override GeneList Run(StepContext context)
    {
        var features = context.Load(Features);
        int[] tags = features.OnlyTags ? [] : [.. features.Antibodies, .. Guides ? features.Guides : []];
        return new([.. context.Load(Genes).Rows.Concat(tags).Order()]);
    }
}
