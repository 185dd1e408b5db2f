using ScClust.Formats.Export;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.Inputs;
using ScClust.Formats.Tests.MatrixMarket;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;
using static ScClust.Formats.Tests.Inputs.UserFiles;

namespace ScClust.Formats.Tests.Export;

/// <summary>The expected matrix is the one that the test wrote.</summary>
public sealed class ExportTests : IDisposable
{
    private readonly UserFiles _files = new();

    [Theory]
    [InlineData("out.tsv")]
    [InlineData("out.csv.gz")]
    [InlineData("plain")]
    [InlineData("gzipped")]
    public void Write_GivesWhatReadsBackTheSame(string name) => Assert.All(Enumerable.Range(0, 15), seed =>
    {
        var random = new SeededRandom(seed, "export");
        double[] values = [1, 2, 17, 70_000, 0.1, -2.5, 1e-9, 0.1f, 1.234];
        string[] odd = ["=1+1", "a,b", "say \"x\"", "a\tb", "# x", "β", "'-x", "a b;c"];
        int genes = 1 + random.Next(12), cells = 1 + random.Next(600);
        using var sample = new TenXSample(genes, cells, [.. random.Sample(genes * cells, genes * cells / 3).Select(place =>
            new Entry(place % genes + 1, place / genes + 1, values[random.Next(seed % 2 == 0 ? 4 : values.Length)]))]);
        var source = sample.Open();
        source.CellNames[random.Next(cells)] = odd[seed % odd.Length];
        source.GeneSymbols[random.Next(genes)] = odd[random.Next(odd.Length)];

        if (MatrixTableWriter.IsTableName(name))
            MatrixTableWriter.Write(_files[name], MatrixNames.Of(source), source.InOrder(new()), force: true);
        else MatrixFolderWriter.Write(
            _files[name], MatrixNames.Of(source), source.InOrder(new()), gzip: name == "gzipped", force: true);
        Assert.Equal(Show(source), Show(CountSources.Open(_files[name])));
    });

    [Fact]
    public void Write_LeavesAnEarlierFileWholeUnlessForcedAndDone()
    {
        var source = _files.Table("gene,cell1\n=A,1\n");
        var (path, names) = (_files.Write("out.csv", "mine"), MatrixNames.Of(source));
        Assert.Throws<InputException>(() => MatrixTableWriter.Write(path, names, source.InOrder(new()), force: false));
        var failing = source.InOrder(new()).Select<PackedColumns, PackedColumns>(_ => throw new IOException());
        Assert.Throws<IOException>(() => MatrixTableWriter.Write(path, names, failing, force: true));
        Assert.Equal(("mine", 2), (File.ReadAllText(path), Directory.GetFiles(_files.Root).Length));

        Assert.Contains("\"=A\"", MatrixTableWriter.Write(path, names, source.InOrder(new()), force: true));
        Assert.Equal("cell,'=A\ncell1,1\n", File.ReadAllText(path));
    }

    public void Dispose() => _files.Dispose();
}
