using ScClust.Formats.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Results;

/// <summary>Completes an outcome with what the report needs, and sets the method's paragraph among the shared steps.</summary>
[Kind("add-report-parts", 1)]
internal sealed record AddReportParts(
    Artifact<Outcome> Tabulated, Artifact<MethodOutput> Method, Artifact<ProfileTables>? Profiles, Artifact<MapSample>? Sample,
    string[] Wanted, bool Mapped) : GatherStep<Outcome>
{
    protected override Outcome Run(StepContext context)
    {
        var (outcome, own) = (context.Load(Tabulated), context.Load(Method).Report ?? ReportParts.None);
        var basis = outcome.Basis!;
        var names = context.Load(basis.Cells.Data.GeneNames);
        string?[] sentences =
        [
            basis.Cells.Quality is { } quality ? Filtering(context.Load(quality.Filter).Limits, basis) : null,
            basis.Cells.Data.Genes > 0 ? basis.Cells.Values.Normaliser.Sentence() : null,
            basis.Points?.Pca is { } pca && context.Load(pca.Model) is var model
                ? $"The {model.Centre.Length:N0} most variable genes were scaled and reduced to {model.Components} principal components."
                : null,
            own.Methods,
            Profiles is not null && basis.Clusters.Count > 1
                ? "Marker genes were ranked by their mean Cohen's d against each of the other clusters."
                : null,
            Mapped ? "Cells were drawn in two dimensions with UMAP, which played no part in the clustering." : null,
        ];
        var parts = own with
        {
            Methods = string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence))),
            Unit = basis.Cells.Values.Normaliser.Unit(),
            ChosenGenes = Array.ConvertAll(MapGenes.Rows(names, Wanted), row => names.Ids[row]),
            Sample = Sample is null ? null : context.Load(Sample),
        };
        return outcome with
        {
            Tables = [.. outcome.Tables, .. Profiles is null ? [] : context.Load(Profiles).Tables],
            Report = context.SavePart(0, parts),
        };
    }

    private static string Filtering(RnaLimits limits, Basis basis)
    {
        string[] rules = [.. new (double Limit, string Words)[]
        {
            (limits.MinimumTotal, $"fewer than {Math.Ceiling(limits.MinimumTotal):N0} counts"),
            (limits.MinimumDetected, $"fewer than {Math.Ceiling(limits.MinimumDetected):N0} detected genes"),
            (limits.MaximumMitochondrialShare, $"more than {100 * limits.MaximumMitochondrialShare:F1}% mitochondrial counts"),
        }.Where(rule => double.IsFinite(rule.Limit)).Select(rule => rule.Words)];
        var (kept, all) = (basis.Cells.Cells, basis.Cells.Data.Cells);
        return rules is not []
            ? $"Cells with {string.Join(" or ", rules)} (three median absolute deviations from the median, on a log scale for counts "
                + $"and genes) were removed, which left {kept:N0} of {all:N0}."
            : kept < all ? $"Empty barcodes were removed, which left {kept:N0} of {all:N0}."
            : $"All {all:N0} cells were kept.";
    }
}
