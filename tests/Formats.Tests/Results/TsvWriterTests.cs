using System.Globalization;
using System.Text;
using CsCheck;
using ScClust.Formats.Results;

namespace ScClust.Formats.Tests.Results;

public class TsvWriterTests
{
    private static string Written(params Column[] columns)
    {
        using var stream = new MemoryStream();
        TsvWriter.Write(new Table("t.tsv", columns), stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    [Fact]
    public void Write_SpellsEveryKindOfColumn()
    {
        // By hand.
        var text = Written(
            Column.Text("cell", ["a", "β", "c"]),
            Column.Whole("cluster", [12, -1, -3], missing: -1),
            Column.Fixed("x", [-0.0004, double.NaN, -12.3456], 3),
            Column.Significant("p", [1.23456e-30, -0.0, double.NegativeInfinity], 3));
        Assert.Equal("cell\tcluster\tx\tp\na\t12\t0.000\t1.23e-30\nβ\tNA\tNA\t0\nc\t-3\t-12.346\t-Inf\n", text);
    }

    [Fact]
    public void Write_QuotesAsRfc4180Does() =>
        Assert.Equal(
            "\"a\tb\"\n\"say \"\"x\"\"\"\n\"1\n2\"\n\"3\r\"\n\"\"\n5' end\n",
            Written(Column.Text("a\tb", ["say \"x\"", "1\n2", "3\r", "", "5' end"])));

    [Fact]
    public void Write_GivesTheRuntimesDigitsWithoutANegativeZero()
    {
        var ties = Gen.Int[-20000, 20000].Select(value => value / 2000.0);
        var values = Gen.OneOf(ties, Gen.Double[-1e6, 1e6], Gen.Double.Where(double.IsFinite));
        Gen.Select(values, Gen.Int[0, Column.MaxDigits]).Sample(
            (value, decimals) =>
            {
                var expected = value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
                if (double.Parse(expected, CultureInfo.InvariantCulture) == 0) expected = expected.TrimStart('-');
                Assert.Equal($"x\n{expected}\n", Written(Column.Fixed("x", [value], decimals)));
            },
            iter: 3000);
    }

    [Fact]
    public void Write_MarksFormulasButNotNumbers()
    {
        var column = Column.Text("a", ["=1+1", "@x", "-2+3", "+A1", "-1", "-", "CD4+"]);
        Assert.Equal("a\n'=1+1\n'@x\n'-2+3\n'+A1\n-1\n-\nCD4+\n", Written(column));
        Assert.Contains("(4, such as \"=1+1\")", new Table("t.tsv", [column]).FormulaWarning());
        Assert.Null(new Table("t.tsv", [Column.Text("a", ["-1"])]).FormulaWarning());
    }

    [Fact]
    public void Read_GivesBackAnyText() => Gen.String[Gen.Char["='-1\"\t\r\n β#"], 0, 4].Array[1, 6].Array[1, 3].Sample(
        texts =>
        {
            using var folder = new ScratchFolder();
            texts = Array.ConvertAll(texts, column => column[..texts.Min(other => other.Length)]);
            File.WriteAllText(folder["t.tsv"], Written(Array.ConvertAll(texts, column => Column.Text(column[0], column[1..]))));
            Assert.Equal(
                texts, TsvReader.Read(folder["t.tsv"]).Columns.Select(column => column.Texts.Prepend(column.Name).ToArray()));
        },
        iter: 500);

    [Fact]
    public void Write_GivesAnEmptyTableItsHeader() =>
        Assert.Equal("a\tb\n", Written(Column.Text("a", []), Column.Whole("b", [])));

    [Fact]
    public void Write_RefusesRaggedColumns() =>
        Assert.Throws<ArgumentException>(() => Written(Column.Text("a", ["x"]), Column.Whole("b", [1, 2])));
}
