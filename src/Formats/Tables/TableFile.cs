using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>A line of a table, and its number in the file.</summary>
internal sealed record TableLine(byte[] Text, long Number);

/// <summary>
/// A table of any kind as lines of text: where they come from, what separates fields and which lines say nothing.
/// </summary>
internal sealed class TableFile
{
    /// <summary>Room for a header of three million barcodes.</summary>
    public const int LongestLine = 64 << 20;

    private const int HeadLines = 200, FewestHeadLines = 12, HeadBytes = 1 << 20;

    private readonly byte[]? _sheet;

    /// <param name="path">A text file, gzipped or not, or an xlsx workbook.</param>
    /// <param name="sheet">The workbook's sheet; the first if null.</param>
    /// <param name="fitness">How well a separator suits some lines, or 0 if it does not.</param>
    /// <param name="notes">Takes what was chosen.</param>
    public TableFile(string path, string? sheet, Func<TableLine[], byte, long> fitness, List<string> notes)
    {
        Path = path;
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder. Give a table.");
        UnsupportedFiles.RefuseByName(path);
        if (Workbook.IsZip(path)) _sheet = Workbook.ReadSheet(path, sheet, notes);
        else UnsupportedFiles.RefuseUnlessText(path);

        var head = ReadHead();
        var tabbed = IsWorkbook || 2 * head.Count(line => line.Text.AsSpan().Trim((byte)'\t').Contains((byte)'\t')) > head.Length;
        // Of equally fit separators the first wins, as a decimal comma also splits a line evenly.
        Separator = tabbed ? (byte)'\t' : "\t;,| "u8.ToArray().MaxBy(separator => fitness(head, separator));
        Head = Array.FindAll(head, line => !IsBlank(line.Text));
        if (Head.Length == 0) throw new InputException($"{path}: the file holds no table. {InputFile.FetchAgain}");
    }

    public string Path { get; }

    public bool IsWorkbook => _sheet is not null;

    public byte Separator { get; }

    /// <summary>The first lines that are neither blank nor comments.</summary>
    public TableLine[] Head { get; }

    public string Description => IsWorkbook ? "xlsx workbook" : (char)Separator switch
    {
        '\t' => "tab-separated table",
        ',' => "comma-separated table",
        ';' => "semicolon-separated table",
        '|' => "bar-separated table",
        _ => "space-separated table",
    };

    /// <summary>
    /// Whether a line is a comment whatever the table's width. A line such as <c>#gene,a,b</c> or <c>#12,0,3</c> is one only if
    /// it does not have the table's width.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<byte> line) =>
        line is [(byte)'#'] or [(byte)'#', (byte)' ' or (byte)'#', ..] || line.StartsWith("```"u8)
        || line.StartsWith("!series_"u8) || line.StartsWith("!Series_"u8) || line.StartsWith("!Sample_"u8)
        || (line.Length == 5 && line.StartsWith("sep="u8));

    /// <summary>Whether a line has only empty fields, as spreadsheets write below a table.</summary>
    public bool IsBlank(ReadOnlySpan<byte> line) =>
        !line.ContainsAnyExcept([Separator, (byte)' ', (byte)'\t', (byte)'"', (byte)0x1A]);

    public TextBlockReader Open() => new(Path, LongestLine, _sheet is null ? null : new MemoryStream(_sheet, writable: false));

    private TableLine[] ReadHead()
    {
        var head = new List<TableLine>();
        long bytes = 0;
        using var reader = Open();
        reader.VisitLines((line, number) =>
        {
            if (!line.ContainsAnyExcept(" \t,;\""u8) || IsComment(line)) return true;
            head.Add(new(line.ToArray(), number));
            bytes += line.Length;
            return head.Count < HeadLines && (bytes < HeadBytes || head.Count < FewestHeadLines) && bytes < 2 * LongestLine;
        });
        return [.. head];
    }
}
