using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>One thing to look at: figures or a table, under a heading.</summary>
/// <param name="Name">The KIND of <c>scclust plot</c>.</param>
/// <param name="Title">The heading.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Figures">Its panels.</param>
internal sealed record Exhibit(string Name, string Title, string Caption, params Figure[] Figures)
{
    /// <summary>If the figures are alternatives and one shows at a time, what the choice is called.</summary>
    public string? Choice { get; init; }

    public Sheet? Table { get; init; }
}

/// <summary>A heading of the page and what stands under it.</summary>
internal sealed record Chapter(string Id, string Title, Exhibit[] Exhibits)
{
    /// <summary>All that a result has to show but the map. What it lacks is left out.</summary>
    public static Chapter[] Of(Result result)
    {
        static Chapter With(string id, string title, IEnumerable<Exhibit?> exhibits) =>
            new(id, title, [.. exhibits.OfType<Exhibit>()]);
        var genes = GeneProfiles.Of(result, genes: null);
        Chapter[] chapters =
        [
            With("clusters", "Clusters", ClusterExhibits.Of(result).Concat([BatchMixing.Of(result), Composition.Of(result)])),
            With("markers", "Markers",
                [MarkerExhibits.Bubbles(genes), MarkerExhibits.HeatMap(genes), MarkerExhibits.Table(result)]),
            With("diagnostics", "Diagnostics", [
                .. result.Parts.Sections.Select(section => Sections.Draw(section, result)),
                QualityExhibits.Elbow(result), QualityExhibits.Filtering(result)]),
        ];
        return Array.FindAll(chapters, chapter => chapter.Exhibits.Length > 0);
    }
}
