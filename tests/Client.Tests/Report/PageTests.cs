using ScClust.Report.Figures;

namespace ScClust.Client.Tests.Report;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string StrongestGene = "#140b45";

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task MainJob_DrawsEveryFigure_AndAnswersTheMouse()
    {
        var result = await Samples.Result;
        await browser.VisitAsync(result, async page =>
        {
            Assert.StartsWith("4 clusters in ", Assert.Single(await page.TextsAsync("h1")));
            Assert.Equal(
                ["coclustering", "cluster-coclustering", "similarity", "tree", "levels", "bubbles", "heat-map", "resolutions",
                    "elbow", "qc"],
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('[data-exhibit]:has(canvas)')].map(card => card.dataset.exhibit)"));
            Assert.Empty(await page.TextsAsync(".chart:not(:has(canvas))"));

            var cell = Array.IndexOf(Samples.Column(result, "cells.tsv", "cluster"), "2");
            var at = await page.PlaceAsync(
                Samples.Numbers(result, "cells.tsv", "map_x")[cell], Samples.Numbers(result, "cells.tsv", "map_y")[cell]);
            Assert.NotEqual(0, await page.PixelsAsync(Palette.Category(0)));
            await page.Mouse.ClickAsync(at[0], at[1]);
            Assert.Contains("\ncluster: 2\nconfidence: ", Assert.Single(await page.TextsAsync("#tip")));
            Assert.Equal(0, await page.PixelsAsync(Palette.Category(0)));
            Assert.NotEqual(0, await page.PixelsAsync(Palette.Category(1)));

            string[] markers = [.. Samples.Column(result, "markers.tsv", "gene")
                .Zip(Samples.Column(result, "markers.tsv", "cluster")).Where(row => row.Second == "2").Select(row => row.First)];
            Assert.Equal(markers[..20], await page.TextsAsync("#selection .chips > *"));
            Assert.Equal(markers, await page.TextsAsync("[data-exhibit=markers] td:nth-child(3)"));
            await page.ClickAsync("#selection button");
            Assert.Equal(0, await page.PixelsAsync(Palette.Category(1)));
            Assert.Equal([markers[0]], await page.TextsAsync("#map-key h3"));
        });
    }

    [SkippableFact]
    public async Task Map_RecoloursZoomsAndPans_AlsoByKeyboard() =>
        await browser.VisitAsync(await MadeResult.WriteAsync(_scratch["made"]), async page =>
        {
            Assert.Equal(["cluster", "confidence", MadeResult.Batch], await page.TextsAsync("#shortcuts button"));
            Assert.NotEqual(0, await page.PixelsAsync(Palette.Category(2)));
            await page.FocusAsync("#shortcuts button:last-child");
            await page.Keyboard.PressAsync("Enter");
            Assert.Equal(0, await page.PixelsAsync(Palette.Category(2))); // There are only two batches.
            Assert.Equal([MadeResult.Markup, "a"], (await page.TextsAsync("#map-key .key span")).Order(StringComparer.Ordinal));
            Assert.Equal(0, await page.PixelsAsync(StrongestGene));
            await page.ChooseAsync("#gene", MadeResult.Gene);
            Assert.NotEqual(0, await page.PixelsAsync(StrongestGene));

            await page.FocusAsync("#map-clusters button:last-child");
            await page.Keyboard.PressAsync("Space");
            Assert.Contains("Sometimes put with 2 (31%).", await page.TextsAsync("#selection p"));

            async Task<decimal> Across(double x) => (await page.PlaceAsync(x, 0))[0];
            await page.FocusAsync("#map-view");
            var (left, width) = (await Across(0), await Across(10) - await Across(0));
            await page.Keyboard.PressAsync("ArrowRight");
            Assert.Equal(left - 60, await Across(0), 1);
            await page.Keyboard.PressAsync("+");
            Assert.Equal(1.5m * width, await Across(10) - await Across(0), 1);
            await page.Keyboard.PressAsync("0");
            var start = await page.PlaceAsync(5, 3);
            await page.Mouse.MoveAsync(start[0], start[1]);
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(start[0] + 40, start[1]);
            await page.Mouse.UpAsync();
            Assert.InRange(await Across(0) - left, 39, 41);
        });

    [SkippableFact]
    public async Task UsersText_StaysText_AndTablesSort() =>
        await browser.VisitAsync(await MadeResult.WriteAsync(_scratch["made"]), async page =>
        {
            Assert.Equal([$"1 {MadeResult.Cluster}", "2", "3"], await page.TextsAsync("#map-clusters b"));
            Assert.Equal(
                [$"1 {MadeResult.Cluster}", MadeResult.Gene, "g1", "0.90"],
                await page.TextsAsync("[data-exhibit=markers] tr:first-child td"));
            Assert.Contains($"Beware of {MadeResult.Markup}", await page.TextsAsync("dd"));
            Assert.EndsWith($"Methods {MadeResult.Markup}", Assert.Single(await page.TextsAsync("#paragraph")));
            var at = await page.PlaceAsync(0, 0);
            await page.Mouse.ClickAsync(at[0], at[1]);
            Assert.StartsWith($"{MadeResult.Markup}0\n", Assert.Single(await page.TextsAsync("#tip")));
            Assert.Equal([MadeResult.Gene], await page.TextsAsync("#selection button"));
            Assert.DoesNotContain(await page.TextsAsync("b"), text => text.StartsWith("{a}", StringComparison.Ordinal));
            Assert.Contains(MadeResult.Gene, await page.EvaluateExpressionAsync<string[]>(
                "echarts.getInstanceByDom(document.querySelector('[data-exhibit=bubbles] .chart')).getZr().storage"
                + ".getDisplayList().map(shape => shape.style.text ?? '')"));
            Assert.Equal(5, (await page.TextsAsync("[data-exhibit^=own-]:has(canvas)")).Length);

            await page.ClickAsync("[data-exhibit=clusters] th:nth-child(2) button");
            Assert.Equal(["2", "3", "4"], await page.TextsAsync("[data-exhibit=clusters] td:nth-child(2)"));
            await page.ChooseAsync("[data-exhibit=bubbles] select", "z-score");
            Assert.Contains("z-score", await page.TextsAsync("[data-exhibit=bubbles] .key b"));
        });

    [SkippableFact]
    public async Task MethodWithoutMapOrGenes_LeavesThemOut()
    {
        File.WriteAllText(_scratch["labels.csv"], "cell,one,two\na,x,p\nb,x,p\nc,y,q\nd,y,q\n");
        (await Scclust.RunAsync("combine", _scratch["labels.csv"], "--out", _scratch["out"])).Succeeded();
        await browser.VisitAsync(_scratch["out"], async page =>
        {
            Assert.Equal(["Clusters", "Diagnostics", "Methods"], await page.TextsAsync("h2"));
            Assert.Equal(["one", "two"], await page.TextsAsync("[data-exhibit=members] td:first-child"));
        });
    }
}
