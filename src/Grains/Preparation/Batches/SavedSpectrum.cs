using ScClust.Grains.Data;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Integration.Spectra;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>css_model.json: all that places new cells in a result's spectrum and in its components.</summary>
/// <param name="GeneIds">The model's genes.</param>
/// <param name="GeneSymbols">Their other names.</param>
/// <param name="Normalisation">Null for the default.</param>
/// <param name="Model">From values to the spectrum.</param>
/// <param name="Centre">The mean of each column of the spectrum.</param>
/// <param name="Loadings">Of each component on those columns.</param>
internal sealed record SavedSpectrum(
    string[] GeneIds, string[] GeneSymbols, NormalisationMethod? Normalisation, SpectrumModel Model, double[] Centre,
    double[][] Loadings)
    : SavedModel
{
    public const string FileName = "css_model.json";

    public static SavedSpectrum Read(string path) => Read<SavedSpectrum>(path, FileName, "a run with --integrate css");

    protected override bool IsConsistent() =>
        GeneIds.Length > 0 && GeneSymbols.Length == GeneIds.Length && Model.Blocks is not []
        && Model.Blocks.All(block => block.Rows is not [] && block.Rows.All(row => row.Length == GeneIds.Length)
            && block.Intercepts.Length == (Model.Options.Classifies() ? block.Rows.Length : 0))
        && (Model.ColumnGroups is []
            || (Model.ColumnGroups.Length == Model.Blocks.Sum(block => block.Rows.Length) && Model.ColumnGroups.Min() == 0))
        && Loadings.Append(Centre).All(row => row.Length == Model.Columns());
}

[Kind("save-spectrum", 1)]
internal sealed record SaveSpectrum(
    Artifact<SpectrumModel> Model, Artifact<ChosenGenes> Genes, Artifact<GeneNames> Names, PcaSource Pca,
    NormalisationMethod? Normalisation,
    Artifact<Supplement> Dropped, Artifact<GroupCounts>[] Constant) : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var (model, genes, names) = (context.Load(Model), context.Load(Genes).Genes, context.Load(Names));
        var (columns, pca) = (context.Load(Pca.Genes), context.Load(Pca.Model));
        double[] OfAllColumns(ReadOnlySpan<double> varying)
        {
            var all = new double[model.Columns()];
            foreach (var (at, column) in columns.Genes.Index()) all[column] = varying[at];
            return all;
        }
        var saved = new SavedSpectrum(
            Arrays.Gather<string>(names.Ids, genes), Arrays.Gather<string>(names.Symbols, genes), Normalisation, model,
            OfAllColumns(columns.Means),
            [.. Enumerable.Range(0, pca.Components).Select(component => OfAllColumns(pca.Loadings(component)))]);
        var remarks = new Remarks(
            [new("variableGenes", genes.Length), new("spectrumColumns", model.Columns()), new("components", pca.Components)],
            ConstantWarning(context.LoadEach(Constant).Sum(block => block.Cells[0])));
        return new(remarks.And(context.Load(Dropped).Remarks))
        {
            Files = [new(SavedSpectrum.FileName, [context.SavePart(0, new TableRows(saved.ToJson()))])],
            Tables = [DescribeComponents.TableOf(pca)],
            Methods = $"Each batch was clustered on its own, and every cell was described by its similarity, "
                + $"over {genes.Length:N0} variable "
                + $"genes, to the {model.Blocks.Sum(block => block.Rows.Length)} clusters of {model.Blocks.Length} batches "
                + "(the cluster "
                + $"similarity spectrum of He et al. 2020), which was reduced to {pca.Components} principal components.",
        };
    }

    public static string[] ConstantWarning(int cells) =>
        cells == 0
            ? []
            : [$"{cells:N0} cells have the same value in every gene of the spectrum, so their correlations were taken as 0."];
}
