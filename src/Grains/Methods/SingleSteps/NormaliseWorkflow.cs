using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Filtering;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The normalised values of the kept cells.</summary>
[Kind("normalize", 1)]
internal sealed record NormaliseWorkflow(Dataset Data, PreparationOptions Preparation) : Workflow
{
    /// <summary>Whether to write the method's residuals instead.</summary>
    public bool Residuals { get; init; }

    /// <summary>Columns of the metadata whose linear model is taken off the values.</summary>
    public string[] Design { get; init; } = [];

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        var matrices = Residuals ? [cells.Through(cells.Genes.Residuals!.Values)]
            : cells.Genes.Written is [] ? [cells.Values]
            : Array.ConvertAll(cells.Genes.Written, cells.Through);
        if (Design is not [])
        {
            var (residuals, terms) = await DesignSteps.RunAsync(job, cells, matrices[0], Design);
            (matrices, cells) =
                ([matrices[0] with { Normaliser = residuals }], cells with { Supplements = [.. cells.Supplements, terms] });
        }
        var rows = Residuals || cells.Genes.Written is not []
            ? cells.Quality?.Genes
            : await KeptRows.OfAsync(job, cells, guides: false);
        var samples = await job.StageAsync(
            "Matrix",
            job => Task.WhenAll(matrices.Select(values => ResultMatrix.OfAsync(job, Data, values, cells.Kept.Labels, rows))));
        var matrix = samples is [var only] ? only : samples[0] with
        {
            Pieces = [.. samples.SelectMany(sample => sample.Pieces)],
            Cells = await job.RunAsync(new NameSamples(samples[0].Cells, samples.Length)),
        };
        var factors = await job.RunAsync(new DescribeNormaliser(cells.Values.Normaliser, cells.Kept.Labels));
        return (await job.RunAsync(new TabulateStep(cells) { Own = factors, Matrix = matrix })).Key;
    }
}

/// <summary>All cells of the first sample, then those of the second, and so on.</summary>
[Kind("name-samples", 1)]
internal sealed record NameSamples(Artifact<CellNames> Cells, int Samples) : GatherStep<CellNames>
{
    protected override CellNames Run(StepContext context) =>
        new([.. Enumerable.Range(1, Samples).SelectMany(
            sample => context.Load(Cells).Names.Select(name => $"{name}_sample{sample}"))]);
}

[Kind("describe-normaliser", 1)]
internal sealed record DescribeNormaliser(Normaliser Normaliser, Artifact<Grouping> Kept) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var kept = context.Load(Kept).Members()[0];
        var columns = Normaliser.CellColumns(context)
            .Select(own => own with { Numbers = Numerics.Arrays.Gather<double>(own.Numbers, kept) });
        return new([.. columns], [], [], Remarks.None);
    }
}

/// <summary>The genes that were not filtered, the antibodies, and the guides if they are wanted.</summary>
[Kind("kept-rows", 1)]
internal sealed record KeptRows(Artifact<GeneList> Genes, Artifact<FeatureRows> Features, bool Guides) : GatherStep<GeneList>
{
    /// <summary>Null if they are all rows.</summary>
    public static async Task<Artifact<GeneList>?> OfAsync(JobContext job, Prepared cells, bool guides) =>
        cells.Quality?.Genes is { } genes
            ? await job.RunAsync(
                new KeptRows(genes, await job.RunAsync(new SortFeatures(cells.Data.GeneNames, null, null)), guides))
            : null;

    protected override GeneList Run(StepContext context)
    {
        var features = context.Load(Features);
        int[] tags = features.OnlyTags ? [] : [.. features.Antibodies, .. Guides ? features.Guides : []];
        return new([.. context.Load(Genes).Rows.Concat(tags).Order()]);
    }
}
