using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.MatrixMarket;

namespace ScClust.Formats.Tests.Inputs;

/// <summary>Expected values are by hand, or the transformation that the test applied.</summary>
public sealed class DetectionTests : IDisposable
{
    private readonly UserFiles _files = new();

    [Theory]
    [InlineData("counts", "counts")]
    [InlineData("estimated", "counts")]
    [InlineData("tpm", "normalised")]
    [InlineData("to depth 30", "normalised")]
    [InlineData("fpkm", "normalised")]
    [InlineData("seurat", "lognorm")]
    [InlineData("log2 of counts", "lognorm")]
    [InlineData("centred", "scaled")]
    public void Open_TellsTheKindOfValuesInEveryLayout(string transformation, string expected)
    {
        int[] genes = [.. Enumerable.Range(1, 20)], cells = [.. Enumerable.Range(1, 9)];
        using var folder = new TenXSample(
            20, 9, [.. genes.SelectMany(_ => cells, (gene, cell) => new Entry(gene, cell, Value(gene, cell)))]);
        CountSource[] sources =
        [
            folder.Open(),
            _files.Table(Text(genes, "gene", cells, "cell", Value)),
            _files.Table(Text(cells, "cell", genes, "gene", (cell, gene) => Value(gene, cell))),
        ];
        Assert.All(sources, source => Assert.Equal(expected, source.Values.Word()));
        Assert.All(sources, source => Assert.Equal(transformation == "counts" ? 0 : 1, source.Notes.Length));

        static double Count(int gene, int cell) => (gene * gene + cell) % 3 == 0 ? 1 + gene * cell % 11 : gene % 2;

        double Value(int gene, int cell) =>
            (Count: Count(gene, cell), Total: genes.Sum(other => Count(other, cell))) is var (count, total)
            ? transformation switch
            {
                "estimated" => count + (gene % 5 == 0 ? 0.37 : 0),
                "tpm" => 1e6 * count / total,
                "to depth 30" => 30 * count / total,
                "fpkm" => 1e6 * count / total / (1.1 + gene),
                "seurat" => Math.Log(1 + 1e4 * count / total),
                "log2 of counts" => Math.Log2(1 + count),
                "centred" => count - 1.5,
                _ => count,
            }
            : 0;

        static string Text(int[] rows, string row, int[] columns, string column, Func<int, int, double> value) =>
            string.Concat(columns.Select(j => $",{column}{j}"))
            + string.Concat(rows.Select(i => $"\n{row}{i},{string.Join(',', columns.Select(j => value(i, j)))}"));
    }

    [Theory]
    [InlineData("1-Mar", true)]
    [InlineData("Sep-02", true)]
    [InlineData("2019-09-02 00:00:00", true)]
    [InlineData("02.09.2019", true)]
    [InlineData("43710", true)]
    [InlineData("SEPT2", false)]
    [InlineData("Oct4", false)]
    [InlineData("DEC1", false)]
    public void Open_NotesGenesThatBecameDates(string name, bool isDate)
    {
        var source = _files.Table($"gene,cell1,cell2\nA,1,0\n{name},0,2\nB,1,1\n");
        Assert.Equal(name, source.GeneSymbols[1]);
        Assert.Equal(isDate, source.Notes.Any(note => note.Contains("dates")));
    }

    [Theory]
    [InlineData(20_000, true)]
    [InlineData(2_000, false)]
    public void Open_FlagsManyBarcodesWithFewGenes(int barcodes, bool expected)
    {
        using var sample = new TenXSample(6000, barcodes, [new Entry(1, 1, 1)]);
        Assert.Equal(expected, sample.Open().MostlyEmpty);
    }

    [Theory]
    [InlineData("x.RDS", "anything", "write10xCounts")]
    [InlineData("x.dat", "X\n\0\0\0\u0003", "write10xCounts")]
    [InlineData("x.tar.gz", "anything", "Unpack it")]
    [InlineData("x.gz", "\u0089HDF\r\n\u001a\n\0", "Decompress it")]
    [InlineData("x.csv", "<!DOCTYPE html>", "web page")]
    [InlineData("x.csv", "a\0b\0", "save it as UTF-8")]
    public void Open_SaysHowToExportWhatItCannotRead(string name, string content, string remedy)
    {
        var path = _files.Write(name, TenXSample.Gzip(Encoding.Latin1.GetBytes(content)));
        Assert.Contains(remedy, Assert.Throws<InputException>(() => CountSources.Open(path)).Message);
    }

    public void Dispose() => _files.Dispose();
}
