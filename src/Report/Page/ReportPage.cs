using System.Text.Json.Nodes;
using ScClust.Report.Exhibits;
using ScClust.Report.Reading;

namespace ScClust.Report.Page;

/// <summary>report.html. Its words are plain markup; scripts add the map, the charts and the tables.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    // Whatever a script or a name might try, the browser will fetch nothing.
    private const string Policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    private static readonly string[] Scripts =
        ["echarts.js", "elements.js", "figures.js", "tables.js", "map-view.js", "map.js", "page.js"];

    public static void Write(Result result, Stream stream)
    {
        var (chapters, map) = (Chapter.Of(result), result.Shown is [] ? null : new CellMap(result));
        using var writer = new StreamWriter(stream, leaveOpen: true);
        var html = new Html(writer);
        // With its parent, since a name such as filtered_feature_bc_matrix says nothing.
        var input = string.Join(", ", result.Run.Input.Paths.Select(path =>
            string.Join('/', path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).TakeLast(2))));
        html.Line($"""
            <!DOCTYPE html>
            <html lang="en-GB"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
            <title>{input}: {Findings.Headline(result)}</title>
            """);
        html.Asset("style", "report.css");
        html.Line($"</head><body><nav aria-label='Contents'><b>scclust</b><a href='#summary'>Summary</a>");
        if (map is not null) html.Line($"<a href='#map'>Map</a>");
        foreach (var chapter in chapters) html.Line($"<a href='#{chapter.Id}'>{chapter.Title}</a>");
        html.Line($"<a href='#methods'>Methods</a></nav><main>");
        Summary(html, result, input);
        if (map is not null) Map(html, result);
        foreach (var chapter in chapters) Exhibits(html, chapter);
        Methods(html, result);
        html.Line($"""
            </main><footer>Made by scclust {result.Run.Version}. Charts are drawn by Apache ECharts, copyright The Apache Software
            Foundation, under the Apache License 2.0 (apache.org/licenses/LICENSE-2.0).</footer>
            <div id="tip" role="tooltip" hidden></div>
            """);
        new PageData(result).Write(html, map, chapters.SelectMany(chapter => chapter.Exhibits));
        foreach (var script in Scripts) html.Asset("script", script);
        html.Line($"</body></html>");
    }

    private static void Summary(Html html, Result result, string input)
    {
        html.Line($"<section id='summary'><p class='input'>{input}</p><h1>{Findings.Headline(result)}</h1><dl class='findings'>");
        foreach (var (kind, lead, text) in Findings.Of(result)) html.Line($"<dt class='{kind}'>{lead}</dt><dd>{text}</dd>");
        html.Line($"</dl>");
        foreach (var (kind, lead, text) in Findings.Terms(result)) html.Line($"<p class='{kind}'><b>{lead}</b> {text}</p>");
        html.Line($"<noscript><p>The map, charts and tables need JavaScript.</p></noscript></section>");
    }

    private static void Map(Html html, Result result)
    {
        var columns = PageData.Metadata(result).Length;
        var limit = columns > PageData.MostMetadata
            ? $"It offers {PageData.MostMetadata} of {columns} metadata columns; scclust plot draws any."
            : "";
        html.Line($"""
            <section id="map"><h2>Map</h2><div class="card wide"><div class="controls">
            <label for="colour-by">Colour by</label><span id="shortcuts" class="chips"></span><select id="colour-by"></select>
            <label id="gene-choice">or gene <select id="gene"></select></label>
            <span class="zoom"><button id="zoom-in" aria-label="Zoom in">+</button>
            <button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-reset">Reset</button></span></div>
            <div class="map"><div id="map-view" tabindex="0" role="application"
              aria-label="Map of the cells. Arrow keys move it, plus and minus zoom, and 0 resets."></div>
            <aside><div id="map-key"></div><div id="map-clusters" role="group" aria-label="Clusters"></div>
            <div id="selection" aria-live="polite"></div></aside></div>
            <p class="caption">Each dot is a cell; distances between islands mean little. Drag to move. To zoom, scroll after a
            click or with Ctrl. {CellMap.SampleNote(result)} {limit}</p></div></section>
            """);
    }

    private static void Exhibits(Html html, Chapter chapter)
    {
        html.Line($"<section id='{chapter.Id}'><h2>{chapter.Title}</h2><div class='cards'>");
        foreach (var exhibit in chapter.Exhibits)
            html.Line($"""
                <article class="card{(exhibit.Table is null ? "" : " wide")}" data-exhibit="{exhibit.Name}">
                <h3>{exhibit.Title}</h3><p class="caption">{exhibit.Caption}</p></article>
                """);
        html.Line($"</div></section>");
    }

    private static void Methods(Html html, Result result)
    {
        var (run, input) = (result.Run, result.Run.Input);
        html.Line($"""
            <section id="methods"><h2>Methods</h2><div class="cards"><div class="card wide">
            <p id="paragraph">Data were analysed with scclust {run.Version} ({run.Command}). {result.Parts.Methods}</p></div>
            <div class="card"><h3>Options</h3><dl class="facts">
            """);
        foreach (var (name, value) in run.Options) html.Line($"<dt>--{name}</dt><dd>{Words(value)}</dd>");
        html.Line($"""
            </dl></div><div class="card"><h3>Input</h3><dl class="facts"><dt>read as</dt><dd>{input.Format}</dd>
            <dt>size</dt><dd>{$"{input.Cells:N0} cells, {input.Genes:N0} genes"}</dd><dt>values</dt><dd>{input.Values}</dd>
            """);
        foreach (var file in input.Files) html.Line($"<dt>file</dt><dd>{file.Path}<br><small>SHA-256 {file.Sha256}</small></dd>");
        foreach (var note in input.Notes) html.Line($"<dt>note</dt><dd>{note}</dd>");
        html.Line($"</dl></div></div></section>");
    }

    private static string Words(JsonNode? value) => value switch
    {
        null => "not given",
        JsonArray items => string.Join(", ", items.Select(Words)),
        _ => value.ToString(),
    };
}
