using System.Globalization;
using System.Text;
using ScClust.Formats.Inputs;
using static ScClust.Formats.Tests.MatrixMarket.TenXSample;

namespace ScClust.Formats.Tests.MatrixMarket;

/// <summary>Expected values are by hand unless a test says otherwise.</summary>
public class TenXReadingTests
{
    private const string Plain = Banner + "3 2 3\n1 1 5\n3 1 20\n2 2 100\n";
    private static readonly Entry[] Expected = [new(1, 1, 5), new(3, 1, 20), new(2, 2, 100)];

    [Theory]
    [InlineData(Plain)]
    [InlineData(Banner + "3 2 3\n1 1 5\n3 1 20\n2 2 100")]
    [InlineData(Banner + "%\r\n3 2 3\r\n1 1 5\r\n3 1 20\r\n2 2 100\r\n")]
    [InlineData("%%MatrixMarket matrix coordinate integer general\r3 2 3\r1 1 5\r3 1 20\r2 2 100\r")]
    [InlineData("\uFEFF%%matrixmarket MATRIX Coordinate Real General\n3 2 3\n1 1 5.000e+00\n3e0 1 2E1\n2 2 1e+02\n")]
    [InlineData(Banner + "% 1 1 1\n\n 3\t2  3 \n1\t1\t5\n\n% note\n  3   1  +20 \n002 2 100.0\n\n\n")]
    [InlineData(Banner + "3 2 5\n3 1 20\n2 1 0\n1 1 5\n2 2 100\n1 2 -0\n")]
    [InlineData(Banner + "3 2 3\n2 2 100\n3 1 20\n1 1 000000005\n")]
    public void Read_TakesEverySpelling(string matrix)
    {
        using var sample = new TenXSample(3, 2, matrix);
        Assert.Equal(Expected, sample.Read());
    }

    [Fact]
    public void Read_TakesNumbersOfEveryLength()
    {
        Entry[] entries = [.. Enumerable.Range(1, 15).Select(n => new Entry(n, 1, long.Parse("987654321098765"[..n], null)))];
        using var sample = new TenXSample(15, 1, entries);
        Assert.Equal(entries, sample.Read());
    }

    [Fact]
    public void Read_CountsAPatternsEntriesAsOne()
    {
        using var sample = new TenXSample(3, 2, Banner.Replace("integer", "pattern") + "3 2 2\n3 1\n2 2\n");
        Assert.Equal([new(3, 1, 1), new(2, 2, 1)], sample.Read());
    }

    [Fact]
    public void Read_TellsGzipByContentAndJoinsMembers()
    {
        using var sample = new TenXSample(3, 2, Plain);
        var text = Encoding.UTF8.GetBytes(Plain);
        File.WriteAllBytes(sample["matrix.mtx"], [.. Gzip(text.AsSpan(..^3)), .. Gzip(text.AsSpan(^3..))]);
        File.Move(sample["barcodes.tsv"], sample["barcodes.tsv.gz"]);
        Assert.Equal(Expected, sample.Read());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Open_DecodesMarkedText(string encoding)
    {
        using var sample = new TenXSample(3, 2, Plain);
        File.WriteAllText(sample["barcodes.tsv"], "β-1 \r\n\"a \"\"b\"\"\"\r\n\r\n", Encoding.GetEncoding(encoding));
        File.WriteAllText(sample["matrix.mtx"], Plain, Encoding.GetEncoding(encoding));
        Assert.Equal(["β-1", "a \"b\""], sample.Open().CellNames);
        Assert.Equal(Expected, sample.Read());
    }

    [Fact]
    public void Open_KeepsOnlyGenesOfMixedFeatures()
    {
        using var sample = new TenXSample(3, 2, Plain);
        sample.Write("features.tsv", "a\tA\tGene\u00A0Expression\nb\tB\tAntibody Capture\nc\t\tGene Expression\n");
        var source = sample.Open();
        Assert.Equal(["a", "c"], source.GeneIds);
        Assert.Equal(["A", "c"], source.GeneSymbols);
        Assert.Contains("left out 1 \"Antibody Capture\"", Assert.Single(source.Notes));
        Assert.Equal([new(1, 1, 5), new(2, 1, 20)], sample.Read());
    }

    [Fact]
    public void Open_MakesCellNamesUniqueAndNotesRepeatedGenes()
    {
        using var sample = new TenXSample(2, 4, Banner + "2 4 0\n");
        sample.Write("barcodes.tsv", "a\na\na.1\na\n");
        sample.Write("features.tsv", "x\tSAME\ny\tSAME\n");
        var source = sample.Open();
        Assert.Equal(["a", "a.2", "a.1", "a.3"], source.CellNames);
        Assert.Collection(source.Notes, note => Assert.Contains("\"SAME\"", note), note => Assert.Contains("\"a.2\"", note));
    }

    [Fact]
    public void Open_PairsAMatrixFileWithTheNamesOfItsPrefix()
    {
        using var sample = new TenXSample(3, 2, Plain);
        sample.Write("s_matrix.mtx", Plain);
        sample.Write("s_genes.tsv", "a\nb\nc\n");
        sample.Write("s_barcodes.tsv", "x\ny\n");
        Assert.Equal(["c1", "c2"], CountSources.Open(sample["matrix.mtx"]).CellNames);
        Assert.Equal(["x", "y"], CountSources.Open(sample["s_matrix.mtx"]).CellNames);
    }

    [Fact]
    public void Open_SaysWhichOfTwoCandidatesItRead()
    {
        using var sample = new TenXSample(3, 2, Plain);
        sample.Write("matrix.mtx.gz", Plain);
        Assert.Equal("Read matrix.mtx.gz, not matrix.mtx.", Assert.Single(sample.Open().Notes));
    }

    [SkippableTheory]
    [InlineData("10x_v2")]
    [InlineData("10x_v2_dupgenes")]
    [InlineData("10x_v3")]
    [InlineData("10x_v3_antibody")]
    [InlineData("10x_v3_plain")]
    [InlineData("starsolo")]
    [InlineData("kallisto")]
    [InlineData("alevin_fry")]
    [InlineData("short_header.txt")]
    [InlineData("short_header_quoted.csv.gz")]
    [InlineData("cells_in_rows.csv")]
    public void Read_AgreesWithTheSumsOfPublicSamples(string name)
    {
        var expected = File.ReadLines(Repository.SharedData("formats/expected.tsv"))
            .Single(line => line.StartsWith($"{name}\t\t", StringComparison.Ordinal));
        var source = CountSources.Open(Repository.SharedData($"formats/{name}"));
        var entries = Entries(Chunks(source, new()));
        var sum = entries.Sum(entry => entry.Value).ToString(CultureInfo.InvariantCulture);
        Assert.Equal(
            expected.Split('\t')[2..7],
            new[] { $"{source.GeneIds.Length}", $"{source.CellNames.Length}", $"{entries.Count}", sum, source.CellNames[0] });
    }
}
