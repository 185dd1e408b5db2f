using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using ExcelDataReader;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Turns a sheet of an xlsx workbook into tab-separated text, so that it is then read like any table.</summary>
internal static class Workbook
{
    /// <summary>The limit on the unpacked workbook, and on the text of its sheet.</summary>
    public const int MaxBytes = 256 << 20;

    // ExcelDataReader asks for code page 1252 whatever the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsZip(string path)
    {
        using var file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[4];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual("PK\u0003\u0004"u8);
    }

    /// <summary>The named sheet, or else the first visible one with content. Line numbers are the sheet's row numbers.</summary>
    public static byte[] ReadSheet(string path, string? wanted, List<string> notes)
    {
        using var file = InputFile.Open(path);
        try
        {
            Check(path, file);
            file.Position = 0;
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            var sheets = new List<string>();
            (string Name, byte[] Text)? chosen = null;
            do
            {
                if (reader.FieldCount == 0) continue;
                sheets.Add(reader.Name);
                if (chosen is null && (wanted is null ? reader.VisibleState == "visible" : reader.Name == wanted))
                    chosen = (reader.Name, Text(path, reader));
            }
            while (reader.NextResult());

            var list = string.Join(", ", sheets.Select(InputFile.Quote));
            if (sheets.Count == 0) throw new InputException($"{path}: the workbook is empty. {InputFile.FetchAgain}");
            if (chosen is not var (name, text)) throw new InputException($"{path}: give --layer one of its sheets: {list}.");
            if (sheets.Count > 1)
                notes.Add($"Of the sheets of {Path.GetFileName(path)} ({list}), {InputFile.Quote(name)} was read.");
            return text;
        }
        // The library reports a malformed workbook with exceptions of many types.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{path}: the workbook is damaged or truncated. {InputFile.FetchAgain}", error);
        }
    }

    // The runtime does not verify a zip's checksums, so damage could pass as other numbers.
    private static void Check(string path, Stream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (!zip.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"{path}: this is a zip archive but no xlsx workbook. Unpack it, and give what is inside.");
        if (zip.Entries.Sum(entry => (double)entry.Length) > MaxBytes) throw TooLarge(path);
        foreach (var entry in zip.Entries)
        {
            var checksum = new Crc32();
            using var content = entry.Open();
            checksum.Append(content);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32) throw new InvalidDataException();
        }
    }

    private static byte[] Text(string path, IExcelDataReader sheet)
    {
        if ((long)sheet.RowCount * sheet.FieldCount > MaxBytes) throw TooLarge(path);
        using var text = new MemoryStream();
        using var writer = new StreamWriter(text);
        while (sheet.Read())
        {
            for (var column = 0; column < sheet.FieldCount; column++)
            {
                writer.Write(TextField.Quote(Spell(sheet.GetValue(column)), '\t'));
                writer.Write(column == sheet.FieldCount - 1 ? '\n' : '\t');
                if (text.Length > MaxBytes) throw TooLarge(path);
            }
        }
        writer.Flush();
        return text.ToArray();
    }

    private static string Spell(object? value) => value switch
    {
        DateTime date => date.ToString(
            date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        bool truth => truth ? "TRUE" : "FALSE",
        _ => (Convert.ToString(value, CultureInfo.InvariantCulture) ?? "").ReplaceLineEndings(" "),
    };

    private static InputException TooLarge(string path) =>
        new($"{path}: the workbook unpacks to more than {MaxBytes >> 20} MiB. Save the sheet as CSV, which has no such limit.");
}
