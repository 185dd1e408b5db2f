using System.Text.RegularExpressions;
using ScClust.Formats.Tables;
using ScClust.Formats.Tests.Inputs;

namespace ScClust.Formats.Tests.Tables;

/// <summary>Metadata and gene lists. Expected values are by hand.</summary>
public sealed class NamedTableTests : IDisposable
{
    private static readonly string[] Cells = ["AAACCTGAGC-1", "TTACCTGAGC-1"];
    private readonly UserFiles _files = new();

    [Theory]
    [InlineData("cell\tbatch\nB-1\t007\nA-1\tday 1, left\n")]
    [InlineData("\"batch\"\n\"A-1\" \"day 1, left\"\n\"B-1\" \"007\"\n")]
    [InlineData("My cells;\nExported;2024\n\nbarcode;Batch;\nA.1;day 1, left;\nother;x;\nB.1;007;\n;;\n")]
    [InlineData("# note\n,age,batch\nB,\"two\nlines\",007\nA,3,\"day 1, left\"\n")]
    [InlineData(",batch,barcode\n0,\"day 1, left\",A-1\n1,007,B-1\n")]
    public void CellTable_MatchesByName(string text)
    {
        var table = CellTable.Read(Write(text), Cells);
        Assert.Equal(["day 1, left", "007"], table.Find("batch").Texts);
    }

    [Theory]
    [InlineData("cell,batch\nA-1,x\n", "1 of the 2 cells have no row, such as \"TTACCTGAGC-1\"")]
    [InlineData("cell,batch\nA-1,x\nB-1,x\nA-1,y\n", "line 4: cell \"AAACCTGAGC-1\" already has a row on line 2")]
    [InlineData("cell,batch\n1,x\n2,y\n", "no row names a cell of the input")]
    [InlineData("cell,batch\nA-1,x\nB-1,y,z\n", "line 3: the row has 3 fields")]
    [InlineData("cell,batch\nA-1,\"x\nB-1,y\n", "line 2: a quote is never closed")]
    [InlineData("cell,donor\nA-1,x\nB-1,y\n", "Choose one of \"donor\"")]
    public void CellTable_NamesTheFault(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => CellTable.Read(Write(text), Cells).Find("batch")).Message);

    [Fact]
    public void CellTable_LeavesAbsentCellsMissingIfAllowed() =>
        Assert.Equal(["", "y"], CellTable.Read(Write("B-1,y\n"), Cells, allowMissing: true).Find("column2").Texts);

    [Theory]
    [InlineData("cell\tk2\tk3\nc2\t1\tNA\nc1\t2\t3\n")]
    [InlineData("k2\tk3\nc2\t1\t\nc1\t2\t3\n")]
    [InlineData("c2\t1\tNA\nc1\t2\t3\n")]
    public void CellTable_KeepsItsOwnOrderWithoutCells(string text)
    {
        var table = CellTable.Read(Write(text));
        Assert.Equal(["c2", "c1"], table.Cells);
        Assert.Equal([["1", "2"], ["", "3"]], table.Columns.Select(column => column.Texts));
    }

    [Theory]
    [InlineData("Cd3e\r\n\r\n# B cells\r\nMS4A1 \r\nCd3e\r\n")]
    [InlineData("Cd3e, MS4A1\n")]
    [InlineData("\"x\"\n\"1\" \"Cd3e\"\n\"2\" \"MS4A1\"\n")]
    [InlineData("Markers\nscore;Gene symbol\n1,5;Cd3e\n2;MS4A1\n")]
    public void NamedGenes_TakesEveryForm(string text) =>
        Assert.Equal(["Cd3e", "MS4A1"], NamedGenes.Read(_files.Write("genes.txt", text), []).Genes);

    [Theory]
    [InlineData("sets.gmt", "T\tabout T\tCD3E\tCD3D\nB\t\tMS4A1\n")]
    [InlineData("sets.csv", "cell type,gene\nT,CD3E\nB,MS4A1\nT,CD3D\n")]
    public void NamedGenes_ReadsSets(string name, string text) => Assert.Equal(
        ["T: CD3E CD3D", "B: MS4A1"],
        NamedGenes.ReadSets(_files.Write(name, text), []).Select(set => $"{set.Name}: {string.Join(' ', set.Genes)}"));

    [Fact]
    public void NamedGenes_TakesANoBreakSpaceAsASpaceAndRefusesASetWithoutAName()
    {
        var path = _files.Write("sets.csv", "set,gene\nT\u00A0cells,CD3E\nT cells,CD3D\n");
        Assert.Equal("T cells", Assert.Single(NamedGenes.ReadSets(path, [])).Name);
        path = _files.Write("merged.csv", "set,gene\nT,CD3E\n,CD3D\n");
        Assert.Contains(
            "\"CD3D\" is in a set without", Assert.Throws<InputException>(() => NamedGenes.ReadSets(path, [])).Message);
    }

    [Fact]
    public void NamedGenes_MatchesIdsAndSymbolsAndNotesTheRest()
    {
        var index = new GeneIndex(["ENSG01.4", "ENSG02.1", "ENSG03.1", "ENSG04.1"], ["A", "Bb", "Cc", "CC"]);
        var notes = new List<string>();
        Assert.Equal([0, 1, 3], new NamedGenes("l", ["CC", "BB", "ENSG01", "Z"]).Rows(index, notes));
        Assert.Collection(notes, note => Assert.Contains("\"Z\"", note), note => Assert.Contains("\"BB\"", note));
        Assert.Throws<InputException>(() => new NamedGenes("l", ["Z"]).Rows(index, notes));
    }

    public void Dispose() => _files.Dispose();

    private string Write(string text) =>
        _files.Write("cells.txt", Regex.Replace(text, @"\b[AB]\b", name => Cells[name.Value[0] - 'A'][..^2]));
}
