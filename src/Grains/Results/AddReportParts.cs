using ScClust.Formats.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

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
        var (names, shared) = (context.Load(basis.Cells.Data.GeneNames), new SharedParts(context, basis.Cells, basis.Points));
        string?[] sentences =
        [
            .. shared.Sentences(),
            own.Methods,
            Profiles is not null && basis.Clusters.Count > 1
                ? "Marker genes were ranked by their mean Cohen's d against each of the other clusters."
                : null,
            Mapped && !context.Load(Method).ClusteredOnMap
                ? $"Cells were drawn in two dimensions with {own.Map}, which played no part in the clustering."
                : null,
        ];
        var parts = own with
        {
            Methods = string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence))),
            Sections = [.. own.Sections, .. shared.Sections],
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
}
