using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ScClust.Client.Tests.Report;

/// <summary>One headless Chromium for the tests of a class. It resolves no host, so nothing reaches one.</summary>
public sealed class Browser : IAsyncLifetime
{
    private readonly Lazy<Task<IBrowser>> _chromium = new(() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Child.Find("chromium"),
        Args = ["--no-sandbox", "--disable-gpu", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
        DefaultViewport = new() { Width = 1280, Height = 1000 },
        Timeout = 120_000,
    }));

    /// <summary>Opens a result's page and acts on it. The page must log nothing, throw nothing and request nothing.</summary>
    internal async Task VisitAsync(string folder, Func<IPage, Task> act)
    {
        await using var page = await (await _chromium.Value).NewPageAsync();
        var (address, events) = (new Uri(Path.Combine(folder, "report.html")).AbsoluteUri, new ConcurrentQueue<string>());
        page.Console += (_, logged) => events.Enqueue(logged.Message.Text);
        page.PageError += (_, thrown) => events.Enqueue(thrown.Message);
        page.Request += (_, made) => events.Enqueue(made.Request.Url);
        await page.GoToAsync(address, timeout: 120_000);
        await page.EvaluateExpressionAsync("report.ready");
        await act(page);
        Assert.Equal([address], events.Where(text => text != "data:,"));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_chromium is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await _chromium.Value).DisposeAsync();
    }
}

/// <summary>What a reader does and sees.</summary>
internal static class PageActions
{
    public static Task<string[]> TextsAsync(this IPage page, string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    public static Task ChooseAsync(this IPage page, string selector, string text) => page.EvaluateFunctionAsync(
        """
        (selector, text) => {
          const select = document.querySelector(selector);
          select.value = [...select.options].find(option => option.text === text).value;
          return select.onchange();
        }
        """, selector, text);

    /// <summary>The pixels of the map that have this colour, once pending drawing is done.</summary>
    public static Task<int> PixelsAsync(this IPage page, string colour) => page.EvaluateFunctionAsync<int>(
        """
        async ([red, green, blue]) => {
          await valuesOf(report.map.wanted);
          for (const frame of [1, 2]) await new Promise(requestAnimationFrame);
          const shown = document.querySelector('#map-view canvas');
          const pen = new OffscreenCanvas(shown.width, shown.height).getContext('2d');
          pen.drawImage(shown, 0, 0);
          const pixels = new Uint32Array(pen.getImageData(0, 0, shown.width, shown.height).data.buffer);
          return pixels.filter(pixel => pixel === (255 << 24 | blue << 16 | green << 8 | red) >>> 0).length;
        }
        """, (object)Array.ConvertAll(Convert.FromHexString(colour[1..]), part => (int)part));

    /// <summary>Where a point of the map is in the window, as the chart that draws it has it.</summary>
    public static Task<decimal[]> PlaceAsync(this IPage page, double x, double y) => page.EvaluateFunctionAsync<decimal[]>(
        """
        async (x, y) => {
          await new Promise(requestAnimationFrame);
          const frame = document.getElementById('map-view'), box = frame.getBoundingClientRect();
          const [right, down] = echarts.getInstanceByDom(frame).convertToPixel('grid', [x, y]);
          return [box.left + right, box.top + down];
        }
        """, x, y);
}
