using ScClust.Formats.Inputs;
using static ScClust.Formats.Tests.MatrixMarket.TenXSample;

namespace ScClust.Formats.Tests.MatrixMarket;

public class TenXRefusalTests
{
    private const string Start = Banner + "3 2 2\n1 1 5\n", Whole = Start + "2 2 1\n";

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("3 2 1\n1 1 1\n", "line 1: found \"3 2 1\" where a banner")]
    [InlineData("%%MatrixMarket matrix array real general\n3 2\n", "line 1: the dense")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 2 1\n", "line 1: a \"symmetric\" matrix")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n3 2 1\n", "line 1: \"complex\" values")]
    [InlineData(Banner + "%\n", "ends before its size line")]
    [InlineData(Banner + "3 2\n", "line 2: found \"3 2\" where the numbers")]
    [InlineData(Banner + "3 0 0\n", "line 2: the matrix has no rows or no columns")]
    [InlineData(Banner + "3 2 7\n", "line 2: 7 entries cannot fit")]
    [InlineData(Banner + "3 99999999999999999999 1\n", "the limits are")]
    [InlineData(Banner + "1000000 10000000 1000000000000\n", "line 2: the header promises 1,000,000,000,000 entries")]
    [InlineData(Start, "line 3: the file ends after 1 of the 2 entries")]
    [InlineData(Whole + "%\n3 2 1\n", "line 6: there are more entries than the 2")]
    [InlineData(Start + "4 1 1\n", "line 4: \"4 1 1\" has a gene index outside")]
    [InlineData(Start + "1 3 1\n", "line 4: \"1 3 1\" has a cell index outside")]
    [InlineData(Start + "4294967298 1 1\n", "line 4: \"4294967298 1 1\" has a gene index outside")]
    [InlineData(Start + "0 1 1\n", "counts from 1")]
    [InlineData(Start + "\n2 1 -1\n", "line 5: \"2 1 -1\" has a negative value")]
    [InlineData(Start + "2 1 NaN\n", "line 4: \"2 1 NaN\" has a missing value. Add --na")]
    [InlineData(Start + "2 1 -inf\n", "not finite")]
    [InlineData(Start + "2 1 1e999\n", "not finite")]
    [InlineData(Start + "2 1 1e16\n", "above 10^15")]
    [InlineData(Start + "2 1 1.5\n", "line 4: \"2 1 1.5\" has a fraction")]
    [InlineData(Start + "2 1 1,5\n", "is not three numbers")]
    [InlineData(Start + "2 1\n", "is not three numbers")]
    [InlineData(Start + "2 1 \n", "is not three numbers")]
    [InlineData(Start + "2 1 1 1\n", "is not three numbers")]
    [InlineData(Start + "\u001b[2J\n", "\"?[2J\" is not three numbers")]
    [InlineData(Start + "1 1 7\n", "line 4: gene 1 of cell 1 already has an entry on line 3")]
    [InlineData(Banner + "3 2 3\n2 2 1\n1 1 1\n2 2 0\n", "line 5: gene 2 of cell 2 already has an entry on line 3")]
    [InlineData(Banner + "3 2 5\n2 2 1\n1 1 1\n2 1 1\n3 1 1\n2 1 1\n", "line 7: gene 2 of cell 1 already has an entry on line 5")]
    public void Read_NamesTheFaultOfAMatrix(string matrix, string expected)
    {
        using var sample = new TenXSample(3, 2, matrix) { Options = new(ValuesOption.Counts) };
        var message = sample.Refusal();
        Assert.StartsWith(sample["matrix.mtx"], message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("barcodes.tsv", "", "the file is empty")]
    [InlineData("barcodes.tsv", "\n\n", "holds no names")]
    [InlineData("barcodes.tsv", "a\n", "has 1 names, but line 2 of matrix.mtx gives 2 columns")]
    [InlineData("barcodes.tsv", "x\na\nb\n", "If its first line is a header")]
    [InlineData("barcodes.tsv", "a\0\n\0b\0", "line 1: \"a?\" is not UTF-8")]
    [InlineData("features.tsv", "a\nb\n", "gives 3 rows")]
    [InlineData("features.tsv", "a,A\nb,B\nc,C\n", "Separate the columns with tabs")]
    [InlineData("features.tsv", "a\tA\n\tB\nc\tC\n", "line 2: the first column is empty")]
    [InlineData("features.tsv", "a\tGene Expression\nb\tGene Expression\nc\tPeaks\n", "is not in column 3")]
    [InlineData("features.tsv", "a\tA\tGene Expression\nb\tB\t\nc\tC\t\n", "\"b\" has no type")]
    [InlineData("features.tsv", "title\nb\tB\nc\tC\n", "line 2: the line has 2 columns")]
    [InlineData("features.tsv", "a\tA\tGene Expression\nb\tB\tGene Expression\nc\tC", "line 3: the line has 2 columns")]
    public void Open_NamesTheFaultOfAList(string file, string content, string expected)
    {
        using var sample = new TenXSample(3, 2, Whole);
        sample.Write(file, content);
        var message = sample.Refusal();
        Assert.StartsWith(sample[file], message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("matrix.mtx")]
    [InlineData("features.tsv")]
    [InlineData("barcodes.tsv")]
    public void Open_NamesAMissingFile(string file)
    {
        using var sample = new TenXSample(3, 2, Whole);
        File.Delete(sample[file]);
        Assert.Matches($"no .*{file}", sample.Refusal());
    }

    [Fact]
    public void Open_NamesAnUnreadableFile()
    {
        using var sample = new TenXSample(3, 2, Whole);
        using var holder = File.Open(sample["barcodes.tsv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        Assert.Contains("barcodes.tsv: the file cannot be read", sample.Refusal());
    }

    [Fact]
    public void Read_RefusesALineThatNeverEnds()
    {
        using var sample = new TenXSample(3, 2, Start + new string('1', 1 << 20));
        Assert.Contains("line 4: the line is longer than", sample.Refusal());
    }

    [Fact]
    public void Read_RefusesGzipCutAtAnyByte()
    {
        using var sample = new TenXSample(3, 2, Whole);
        var packed = Gzip(File.ReadAllBytes(sample["matrix.mtx"]));
        for (var length = 2; length < packed.Length; length++)
        {
            File.WriteAllBytes(sample["matrix.mtx"], packed[..length]);
            Assert.Contains("truncated", sample.Refusal());
        }
    }

    [Fact]
    public void Read_ReportsTheFirstFaultOfALongFileAndPrefersDamage()
    {
        var entries = Enumerable.Range(0, 200_000).Select(i => new Entry(i % 500 + 1, i / 500 + 1, i < 90_000 ? 1 : -1)).ToList();
        using var sample = new TenXSample(500, 400, entries) { Options = new(ValuesOption.Counts) };
        Assert.Contains("line 90003: \"1 181 -1\"", sample.Refusal());

        var packed = Gzip(File.ReadAllBytes(sample["matrix.mtx"]));
        packed[^6] ^= 1;
        File.WriteAllBytes(sample["matrix.mtx"], packed);
        Assert.Contains("gzip data are damaged", sample.Refusal());
    }
}
