using ScClust.Formats.Results;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>components.tsv, and the PCA in words.</summary>
[Kind("describe-components", 1)]
internal sealed record DescribeComponents(
    Artifact<PcaModel> Model, PreparationOptions Options, Artifact<Supplement>? Listed, bool Residuals)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var model = context.Load(Model);
        string[] warnings = Options.Components.Count > model.Components
            ? [$"These cells and genes have only {model.Components} components, "
                + $"not the {Options.Components.Count} of --components."]
            : [];
        var remarks = new Remarks(
            [new("variableGenes", model.Genes), new("components", model.Components), new("noiseVariance", model.NoiseVariance)],
            warnings);
        return new(remarks.And(Listed is null ? null : context.Load(Listed).Remarks))
        {
            Tables = [TableOf(model)],
            Methods = Sentence(model),
        };
    }

    public static Table TableOf(PcaModel model) => new("components.tsv",
    [
        ResultTables.Numbers("component", model.Components), Column.Significant("variance", model.Variances, 7),
        Column.Significant("share", Array.ConvertAll(model.Variances, variance => variance / model.TotalVariance), 4),
    ]);

    private string Sentence(PcaModel model)
    {
        var genes = Listed is not null ? $"{model.Genes:N0} listed genes"
            : Options.Genes.All ? $"{model.Genes:N0} genes"
            : $"{model.Genes:N0} most variable genes" + (Options.Genes.Ranking == GeneRanking.Vst ? " by Seurat's vst" : "")
                + (Options.Batch is null || Residuals ? "" : ", judged within batches,");
        var scaled = Options.Components.Scaling switch
        {
            ScalingMode.Unit => "scaled to unit variance and ",
            ScalingMode.Trend when !Residuals => "scaled by their technical deviation and ",
            _ => "",
        };
        var batches = (Options.Batch?.Integration as BlockedPca)?.Kind switch
        {
            BlockedPcaKind.Residual => " Each batch's gene means were taken off first.",
            BlockedPcaKind.MultiBatch or BlockedPcaKind.MultiBatchResiduals =>
                " Batches were weighed in the PCA, but not corrected.",
            _ => "",
        };
        return $"The {genes} were {scaled}reduced to {model.Components} principal components.{batches}"
            + (Options.Covariates.Regress is { } names
                ? $" These covariates were regressed out: {string.Join(", ", names)}."
                : "");
    }
}
