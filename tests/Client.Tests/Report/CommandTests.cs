using System.Xml.Linq;
using ScClust.Formats.Results;
using SkiaSharp;

namespace ScClust.Client.Tests.Report;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Report_OfACopiedFolder_GivesTheSamePage()
    {
        var result = await Samples.Result;
        foreach (var file in Directory.GetFiles(result).Where(file => Path.GetExtension(file) is ".tsv" or ".json"))
            File.Copy(file, _scratch[Path.GetFileName(file)]);
        (await Scclust.RunAsync("report", _scratch.Root)).Succeeded();
        Assert.Equal(File.ReadAllText(Path.Combine(result, "report.html")), File.ReadAllText(_scratch["report.html"]));
    }

    [Fact]
    public async Task Report_OfADamagedFolder_IsRefusedAndKeepsThePage()
    {
        (await Scclust.RunAsync("report", _scratch["absent"])).Refused("holds no run.json");
        var made = await MadeResult.WriteAsync(_scratch["made"]);
        var page = File.ReadAllText(Path.Combine(made, "report.html"));
        File.WriteAllText(Path.Combine(made, "coclustering.tsv"), "cluster\t1\n1\t1\n2\t0\n");
        (await Scclust.RunAsync("report", made)).Refused("coclustering.tsv is not square");
        Assert.Equal(page, File.ReadAllText(Path.Combine(made, "report.html")));
    }

    [Fact]
    public async Task Plot_WritesEveryKindThatItLists()
    {
        foreach (var result in new[] { await Samples.Result, await MadeResult.WriteAsync(_scratch["made"]) })
        {
            var kinds = (await Scclust.RunAsync("plot", result)).Succeeded().Out.Split('\n')[1..^1];
            Assert.InRange(kinds.Length, 10, 20);
            foreach (var kind in kinds.Select(line => line.Split(' ')[0]))
                Assert.Contains((await SvgAsync(result, kind)).Descendants(), shape => shape.Name.LocalName == "text");
        }
    }

    [Fact]
    public async Task Svg_HasEachCellAndUsersText()
    {
        var svg = await SvgAsync(await MadeResult.WriteAsync(_scratch["made"]), "map", "--genes", "g1", "--by", "cluster");
        Assert.Equal(9 + 3 + 9, svg.Descendants().Count(shape => shape.Name.LocalName == "circle")); // Two maps and a legend.
        Assert.Equal(5, svg.Descendants().Count(shape => shape.Name.LocalName == "circle" && Fill(shape) == "#140b45"));
        Assert.Contains(MadeResult.Gene, svg.Elements().Select(shape => shape.Value));
        Assert.Contains($"1 {MadeResult.Cluster}", svg.Elements().Select(shape => shape.Value));
    }

    [Fact]
    public async Task Png_HasMarksAndLetters()
    {
        var made = await MadeResult.WriteAsync(_scratch["made"]);
        (await Scclust.RunAsync("plot", made, "map")).Succeeded();
        using var image = SKBitmap.Decode(Path.Combine(made, "map.png"));
        var pixels = image.Pixels;
        Assert.Contains(SKColor.Parse("#009e73"), pixels);
        Assert.Contains(SKColor.Parse("#1f2933"), pixels[..(image.Width * 3 * 28)]); // Only the title is so high.
        (await Scclust.RunAsync("plot", made, "map")).Refused("map.png exists", "--force");
    }

    [Theory]
    [InlineData("pie", "no figure \"pie\"", "map, cluster-coclustering, ")]
    [InlineData("map --out map.pdf", "map.pdf", ".png or .svg")]
    [InlineData("map --genes CD3", "no gene \"CD3\"", "such as")]
    [InlineData("map --by day", "no column \"day\"", "confidence")]
    [InlineData("qc --genes g1", "--genes is for map", "Leave it out")]
    [InlineData("--genes g1", "Name the figure", "map")]
    public async Task Plot_RefusesWithARemedy(string arguments, string cause, string remedy) =>
        (await Scclust.RunAsync(["plot", await MadeResult.WriteAsync(_scratch["made"]), .. arguments.Split(' ')]))
            .Refused(cause, remedy);

    [Fact]
    public async Task Genes_AreCheckedFirst_AndMayBeChosenLater_AlsoWithoutTheStore()
    {
        // G7 and G8 mark neither of the two clusters.
        var (result, counts) = (_scratch["out"], Samples.Write(_scratch["counts"], genes: 200, cells: 60, (gene, cell) =>
            gene is 7 or 8 ? cell % (2 * gene - 11)
            : gene % 2 == cell % 2 ? 10 + (gene * cell + cell / 7) % 5 : (gene + cell / 2) % 2));
        IEnumerable<bool>? Expressing(string symbol) =>
            ReportParts.Read(result).Sample!.Genes
                .SingleOrDefault(gene => gene.Symbol == symbol)?.Values(60).Select(at => at > 0);
        (await Scclust.RunAsync("run", counts, "--out", result, "--genes", "G7,G900")).Refused("no gene \"G900\"");
        Assert.False(Path.Exists(result));

        (await Scclust.RunAsync("run", counts, "--out", result, "--genes", "G7", "--qc", "none", "--k", "2")).Succeeded();
        Assert.Equal(Enumerable.Range(0, 60).Select(cell => cell % 3 > 0), Expressing("G7"));
        Assert.Null(Expressing("G8"));
        Assert.Contains("G7", (await SvgAsync(result, "bubbles")).Elements().Select(shape => shape.Value));

        Directory.Delete(Path.Combine(result, "store"), recursive: true);
        Directory.Move(counts, _scratch["moved"]);
        (await Scclust.RunAsync("plot", result, "map", "--genes", "G8")).Refused("is gone", "--input");
        var fetched = await SvgAsync(result, "map", "--genes", "G8", "--input", _scratch["moved"]);
        (await Scclust.RunAsync("report", result, "--genes", "G8", "--input", _scratch["moved"])).Succeeded();
        Assert.Equal(Enumerable.Range(0, 60).Select(cell => cell % 5 > 0), Expressing("G8"));
        Assert.Equal(["g8"], ReportParts.Read(result).ChosenGenes);
        Assert.Equal(fetched.ToString(), (await SvgAsync(result, "map", "--genes", "G8")).ToString());
    }

    private static string? Fill(XElement shape) => shape.Attribute("fill")?.Value;

    private async Task<XElement> SvgAsync(params string[] arguments)
    {
        (await Scclust.RunAsync(["plot", .. arguments, "--out", _scratch["figure.svg"], "--force"])).Succeeded();
        return XElement.Load(_scratch["figure.svg"]);
    }
}
