using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tables;
using ScClust.Formats.Tests.Inputs;
using ScClust.Formats.Tests.MatrixMarket;
using ScClust.Numerics.Sampling;
using static ScClust.Formats.Tests.Inputs.UserFiles;

namespace ScClust.Formats.Tests.Tables;

/// <summary>The expected matrix is the one that the test wrote.</summary>
public class TablePropertyTests
{
    [Fact]
    public void Read_GivesBackAnyMatrixInAnyDialect() => ForSeeds(300, (files, random) =>
    {
        var (rows, expected) = Draw(random, mostCells: 300);
        var bytes = Spell(rows, random);
        var path = files.Write("t", random.Next(3) switch { 0 => TenXSample.Gzip(bytes), 1 => Xlsx(rows), _ => bytes });
        Assert.Equal(expected, Show(CountSources.Open(path)));
    });

    [Fact]
    public void Read_OfDamagedGzipOrXlsxIsRightOrRefused() => ForSeeds(400, (files, random) =>
    {
        var (rows, expected) = Draw(random, mostCells: 12);
        var path = files.Write("t", Spoil(random.Next(2) == 0 ? Xlsx(rows) : TenXSample.Gzip(Spell(rows, random)), random));
        Assert.Equal(expected, OrRefused(path, () => Show(CountSources.Open(path))) ?? expected);
    });

    // Plain text has no checksum, so damage may leave another valid table, but never one with more values than were written.
    [Fact]
    public void Read_OfDamagedTextIsValidOrRefused() => ForSeeds(600, (files, random) =>
    {
        var (rows, _) = Draw(random, mostCells: 12);
        var path = files.Write("t", Spoil(Spell(rows, random), random));
        var options = new InputOptions(Na: (NaOption)random.Next(3));
        var entries = OrRefused(path, () => TenXSample.Entries(CountSources.Open(path, options).InOrder(new())));
        Assert.InRange(entries?.Count ?? 0, 0, rows.Length * rows[0].Length);
        Assert.InRange(OrRefused(path, () => CellTable.Read(path))?.Cells.Length ?? 0, 0, rows.Length + 2);
        Assert.All(OrRefused(path, () => NamedGenes.Read(path, []))?.Genes ?? [], Assert.NotEmpty);
    });

    [Fact]
    public void Read_RoundsAsTheRuntimeDoes() => Gen.Select(Gen.Double[-1e5, 1e5], Gen.Int[0, 14]).Sample(
        (value, decimals) =>
        {
            var text = value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
            var bytes = Encoding.ASCII.GetBytes(text);
            if (!new Formats.Text.FieldCursor(bytes, (byte)',').TryTakePlainNumber((byte)'.', out var read))
                NumberText.Read(bytes, out read);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), read);
        },
        iter: 20_000);

    private static void ForSeeds(int count, Action<UserFiles, SeededRandom> check)
    {
        using var files = new UserFiles();
        Assert.All(Enumerable.Range(0, count), seed => check(files, new(seed, "tables")));
    }

    private static T? OrRefused<T>(string path, Func<T> read) where T : class
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            Assert.StartsWith(path, error.Message);
            return null;
        }
    }

    private static (string[][] Rows, string Shown) Draw(SeededRandom random, int mostCells)
    {
        string[] cells = [.. Enumerable.Range(1, 2 + random.Next(mostCells)).Select(cell => $"cell{cell}")];
        string[] values = ["0", "0", "0", "1", "2", "17", "300", "70000", "0.5", "12.25"];
        string[][] genes = [.. Enumerable.Range(1, 2 + random.Next(9))
            .Select(gene => cells.Select(_ => values[random.Next(10)]).Prepend($"gé{gene}").ToArray())];
        string[][] rows = [["", .. cells], .. genes];
        var shown = string.Join(" | ", genes.Prepend(cells).Select(row => string.Join(' ', row)));
        string[][] transposed = [.. rows[0].Select((_, column) => Array.ConvertAll(rows, row => row[column]))];
        return (random.Next(2) == 0 ? rows : transposed, shown);
    }

    private static byte[] Spell(string[][] rows, SeededRandom random)
    {
        var separator = Pick("\t", ",", ";", " ");
        var (mark, quote, end) = (separator == "," ? "." : Pick(".", ","), Pick("", "\""), Pick("\n", "\r\n", "\r", "\n\n"));
        string[] header = [.. Pick<string[]>([], ["id"], separator == " " ? [] : [""]), .. rows[0][1..]];
        var lines = rows.Skip(1).Prepend(header).Select(row => string.Join(
            separator, row.Select(field => field is [>= '0' and <= '9', ..] ? field.Replace(".", mark) : quote + field + quote)));
        var text = Pick("", $"# made by hand, today{end}", $"Counts{end}") + string.Join(end, lines) + Pick("", end);
        var encoding = Pick(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        return [.. encoding.Preamble, .. encoding.GetBytes(text)];

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    private static byte[] Spoil(byte[] bytes, SeededRandom random)
    {
        var place = random.Next(bytes.Length);
        bytes[place] ^= (byte)(1 << random.Next(8));
        return random.Next(3) == 0 ? bytes[..place] : bytes;
    }

    private static byte[] Xlsx(string[][] rows)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var cells = rows.Select(row => string.Concat(row.Select(field =>
            field is [>= '0' and <= '9', ..] ? $"<c><v>{field}</v></c>" : $"<c t='inlineStr'><is><t>{field}</t></is></c>")));
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='a' sheetId='1' "
                + "r:id='r1'/></sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='r1' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>");
            Add(
                "xl/worksheets/sheet1.xml",
                $"<worksheet {Main}><sheetData><row>{string.Join("</row><row>", cells)}</row></sheetData></worksheet>");

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }
        return bytes.ToArray();
    }
}
