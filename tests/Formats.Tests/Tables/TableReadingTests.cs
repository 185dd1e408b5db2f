using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.Inputs;
using static ScClust.Formats.Tests.Inputs.UserFiles;

namespace ScClust.Formats.Tests.Tables;

/// <summary>Expected values are by hand.</summary>
public sealed class TableReadingTests : IDisposable
{
    private const string Expected = "cell1 cell2 | A 1.5 0 | B 100000 3";
    private static readonly InputOptions InRows = new(ValuesOption.Features, CellsIn.Rows);
    private readonly UserFiles _files = new();

    [Theory]
    [InlineData("gene,cell1,cell2\nA,1.5,0\nB,100000,3\n")]
    [InlineData("\uFEFF\"\",\"cell1\",\"cell2\"\r\n\"A\",\"1.5\",0\r\n\"B\",1e+05,3")]
    [InlineData("cell1\tcell2\rA\t1.5\t0\r\nB\t100000\t3.0\n")]
    [InlineData("\"cell1\" \"cell2\"\n\"A\" 1.5 0\n\"B\" 1e+05 3\n")]
    [InlineData("     cell1  cell2\nA      1,5      0 \nB   100000      3\n")]
    [InlineData("sep=;\ngene;cell1;cell2;\nA;1,5;0;\n;;;\nB;100000;3;\n;;;\n")]
    [InlineData("cell1;cell2\nA;1,5;0,0\nB;100000,0;3,0\n")]
    [InlineData("gene, cell1, cell2\n A , 1.5, 0\n   \nB, +100000, 3\n")]
    [InlineData("My counts,,\nExported,2024\n\n# note, of, three\n#gene,cell1,cell2\nA,1.5,0\n#later\nB,100000,3\n")]
    [InlineData("Counts of my first two cells\ngene cell1 cell2\nA 1.5 0\nB 100000 3\n")]
    [InlineData("gene\tcell1\tcell2\nA\t1.5\t0\t\nB\t100000\t3\t\n__no_feature\t9\t9\t\n")]
    [InlineData("gene,cell1,cell2,Total\nA,1.5,0,1.5\nB,100000,3,100003\nTotal,100001.5,3,100004.5\n")]
    [InlineData("# Program:featureCounts\nGeneid\tChr\tStart\tEnd\tStrand\tLength\tcell1\tcell2\n"
        + "A\t1\t5\t9\t+\t5\t1.5\t0\nB\t2;2\t1;7\t3;9\t-;-\t6\t100000\t3\n")]
    [InlineData("gene_id,gene_name,cell1,cell2\nENSG00000000001,A,1.5,0\nENSG00000000002,B,100000,3\n")]
    [InlineData(",gene,cell1,cell2\n0,A,1.5,0\n1,B,100000,3\n")]
    [InlineData("\"gene\" \"cell1\" \"cell2\"\n\"1\" \"A\" 1.5 0\n\"2\" \"B\" 1e+05 3\n")]
    [InlineData("cell1,cell2,gene\n1.5,0,A\n100000,3,B\n")]
    [InlineData(",A,B\ncell1,1.5,100000\ncell2,0,3\n")]
    [InlineData(",barcode,cluster,A,B,note\n0,cell1,1,1.5,100000,ok\n1,cell2,2,0,3,ok\n")]
    public void Read_TakesEveryDialect(string text) => Assert.Equal(Expected, Show(_files.Table(text)));

    [Theory]
    [InlineData("1,2,3\n4,5,6\n", "1 2 | 1 1 4 | 2 2 5 | 3 3 6")]
    [InlineData("a,7,2\nb,4,5\n", "a b | 1 7 4 | 2 2 5")]
    [InlineData("x,y\n7,2\n4,5\n", "1 2 | x 7 4 | y 2 5")]
    [InlineData(",0,1\n0,7,2\n1,4,5\n", "0 1 | 0 7 4 | 1 2 5")]
    [InlineData("id,0.5,2\n17,7,-2\n12,4,5\n", "17 12 | 0.5 7 4 | 2 -2 5")]
    [InlineData("length,width,class\n7,2,a\n4,5,a\n", "1 2 | length 7 4 | width 2 5")]
    [InlineData("0,1,2,3\n7,2,1,1\n", "1 | 0 7 | 1 2 | 2 1 | 3 1")]
    [InlineData("id,x\n\"a, \"\"b\"\"\",1\n#2,2\n'=c,3\n", "a, \"b\" #2 =c | x 1 2 3")]
    public void Read_TellsNamesFromNumbers(string text, string expected) =>
        Assert.Equal(expected, Show(_files.Table(text, InRows)));

    [Theory]
    [InlineData("gene,cell1,cell2\nA,1,NA\nB,1,2\n", "line 2, column 3 \"cell2\": the value is missing (\"NA\"). Add --na")]
    [InlineData("gene,cell1,cell2\nA,1,\nB,1,\n", "line 2, column 3 \"cell2\": the value is missing")]
    [InlineData("gene,cell1,cell2\nA,1,2\nB,1\nC,1,2\n", "line 3: the row has 2 fields, but the table has 3")]
    [InlineData("gene,cell1,cell2\nA,1\nB,1,2\nC,1,2\n", "line 2: the row has 2 fields")]
    [InlineData("gene,cell1,cell2\nA,1,2\nB,1,2,5\nC,1,2\n", "line 3: the row has 4 fields")]
    [InlineData("gene,cell1,cell2\nA,1,2,3\nB,1,2,5\n", "line 1: the header has 3 fields, but the rows have 4")]
    [InlineData("gene,cell1,cell2\nA,about 1,2\nB,1,2\n", "line 2, column 2 \"cell1\": \"about 1\" is not a number")]
    [InlineData("gene,cell1,cell2\n,UMI,UMI\nA,1,2\nB,1,2\n", "second header")]
    [InlineData("gene,cell1,cell2\nA,1,Inf\n", "not finite")]
    [InlineData("gene\tcell1\tcell2\nA\t1,234\t2\n", "decimal mark or a thousands separator")]
    [InlineData("gene;cell1;cell2\nA;1.234;2\n", "decimal mark or a thousands separator")]
    [InlineData("gene;cell1;cell2\nA;1,5;1.234\n", "other numbers have a decimal comma")]
    [InlineData("gene,cell1,cell2\nA,\"1,234\",2\n", "1,234")]
    [InlineData("gene,cell1,cell2\n\"A,1,2\nB,1,2\nC,1,2\n", "line 2: a quote is not closed")]
    [InlineData("gene,cell1,,cell2\nA,1,2,3\n", "column 3 has no heading")]
    [InlineData("gene,cell1,cell2\nA,1,2\n,1,2\n", "line 3: the row has no name")]
    [InlineData("gene,score,kind,cell1,cell2\nA,1,x,2,3\n", "unclear where the values begin")]
    [InlineData("gene,cell,n\nA,c1,1\nA,c2,1\nB,c1,2\nB,c2,2\n", "long table")]
    [InlineData("gene,cell1,cell2\n", "no rows of numbers")]
    [InlineData(",a,b\nx,1,2\ny,3,4\n", "Add --cells-in rows or --cells-in columns")]
    public void Read_NamesTheFault(string text, string expected)
    {
        var message = Assert.Throws<InputException>(() => Show(_files.Table(text))).Message;
        Assert.StartsWith(_files["table.txt"], message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("gene,cell1,cell2\nA,1,NA\nB,2,3\nC,,4\n")]
    [InlineData(",A,B,C\ncell1,1,2,\ncell2,NaN,3,4\n")]
    public void Read_SkipsOrZeroesMissingValues(string text)
    {
        Assert.Equal("cell1 cell2 | B 2 3", Show(_files.Table(text, new(Na: NaOption.Skip))));
        Assert.Equal("cell1 cell2 | A 1 0 | B 2 3 | C 0 4", Show(_files.Table(text, new(Na: NaOption.Zero))));
    }

    [Theory]
    [InlineData("s1_AAACCTGAGCGC s1_TTACCTGAGCGC", "x y")]
    [InlineData("x y", "ENSMUSG00000026034.17 ENSMUSG00000092572.7")]
    [InlineData("x y", "Actb mt-Co1 Zic1")]
    [InlineData("P1_A01 P1_A02 P1_B01", "wg hh en dpp ftz eve hb kni tll bcd nos osk")]
    public void Open_FindsTheCellsEitherWayRound(string cells, string genes)
    {
        Assert.Equal(cells.Split(), _files.Table(Text(cells, genes)).CellNames);
        Assert.Equal(cells.Split(), _files.Table(Text(genes, cells)).CellNames);

        static string Text(string rows, string columns) =>
            columns + string.Concat(rows.Split().Select(row => $"\n{row}{string.Concat(columns.Split().Select(_ => " 1"))}"));
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Open_DecodesNames(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var source = CountSources.Open(
            _files.Write("t.csv", [.. encoding.Preamble, .. encoding.GetBytes("gene,cell1 é\nµ,1\n")]));
        Assert.Equal("cell1 é | µ 1", Show(source));
        Assert.Equal(name == "windows-1252", source.Notes.Any(note => note.Contains("code page")));
    }

    [Fact]
    public void Open_MendsAStrayByteButRefusesOtherCodePages()
    {
        Assert.Equal(["ëä"], CountSources.Open(_files.Write("t.csv", [.. "gene,cell1\n"u8, 0xEB, .. "ä,1\n"u8])).GeneIds);
        var cyrillic = _files.Write("t.csv", [.. "gene,cell1\n"u8, 0xE3, 0xE5, 0xED, .. ",1"u8]);
        Assert.Contains(
            "line 2: the text is in a code page", Assert.Throws<InputException>(() => CountSources.Open(cyrillic)).Message);
    }

    [Fact]
    public void Open_NotesAColumnThatIsNotNamedLikeTheCells() =>
        Assert.Contains("\"mean\"", Assert.Single(_files.Table("gene,mean,cell1,cell2\nA,2,1,3\n").Notes));

    [Fact]
    public void Open_KeepsTheAnnotationsOfCells()
    {
        var column = Assert.Single(_files.Table("cell,batch,A,B\nx,07,1,2\ny,NA,3,4\n").Metadata);
        Assert.Equal("batch", column.Name);
        Assert.Equal(["07", ""], column.Texts);
    }

    [Fact]
    public void Open_WantsDistancesSquareAndInOneOrder()
    {
        var options = new InputOptions(ValuesOption.Distances);
        Assert.Equal("a b | a 0 2 | b 2 0", Show(_files.Table(",a,b\na,0,2\nb,2,0\n", options)));
        Assert.Contains("square", Assert.Throws<InputException>(() => _files.Table(",a,b\na,0,2\n", options)).Message);
        Assert.Contains("orders", Assert.Throws<InputException>(() => _files.Table(",b,a\na,2,0\nb,0,2\n", options)).Message);
    }

    [Fact]
    public void Read_TakesLinesLongerThanABlockAndRefusesAnEndlessOne()
    {
        var cells = Enumerable.Range(1, 70_000).ToArray();
        var source = _files.Table(
            $"gene,{string.Join(',', cells.Select(cell => $"cell{cell}"))}\r\nA,{string.Join(',', cells)}\r\n");
        Assert.EndsWith($"cell70000 | A {string.Join(' ', cells)}", Show(source));
        Assert.Contains(
            "line 1: the line is longer", Assert.Throws<InputException>(() => _files.Table(new('1', 65 << 20))).Message);
    }

    [Fact]
    public void Read_RefusesANegativeCountBeyondTheSample()
    {
        var row = $"g{string.Concat(Enumerable.Repeat(",1", 500))}\n";
        var source = _files.Table(
            string.Concat(Enumerable.Repeat(row, 500)) + row.Replace("g,1", "g,-1"), new(CellsIn: CellsIn.Rows));
        Assert.Contains(
            "line 501, column 2: the field has a negative", Assert.Throws<InputException>(() => Show(source)).Message);
    }

    public void Dispose() => _files.Dispose();
}
