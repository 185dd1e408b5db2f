using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>A row of a table of text, and the line on which it begins.</summary>
internal sealed record TextRow(string[] Fields, long Line)
{
    /// <summary>The fields up to the last that is not empty.</summary>
    public int Filled => Array.FindLastIndex(Fields, text => text.Length > 0) + 1;
}

/// <summary>Reads a table of text in any dialect, whole. A quoted field may hold line breaks.</summary>
internal static class TextRows
{
    private const int MostLinesOfRow = 100;

    /// <summary>The rows that are neither blank nor comments.</summary>
    public static List<TextRow> Read(string path, List<string> notes)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: there is no such file. Check the path.");
        return File.Exists(path) ? TextBlockReader.BlamingDamage(path, () => ReadFile(path, notes)) : ReadFile(path, notes);
    }

    private static List<TextRow> ReadFile(string path, List<string> notes)
    {
        var file = new TableFile(path, sheet: null, Fitness, notes);
        var decoder = new NameDecoder(path);
        var rows = new List<TextRow>();
        var texts = new List<string>();
        // Labels repeat, and a million copies of each would outweigh the names.
        var pool = new HashSet<string>();
        TableLine? unfinished = null;
        using var reader = file.Open();
        reader.VisitLines((line, number) =>
        {
            if (unfinished is null && (TableFile.IsComment(line) || file.IsBlank(line))) return true;
            var start = unfinished?.Number ?? number;
            if (number - start > MostLinesOfRow || unfinished?.Text.Length > TextBlockReader.BlockBytes) return false;
            var whole = unfinished is null ? line : (byte[])[.. unfinished.Text, (byte)'\n', .. line];
            var fields = new FieldCursor(whole, file.Separator);
            for (texts.Clear(); !fields.AtEnd;)
            {
                var text = TextField.Restore(decoder.Decode(fields.Next(), start));
                if (pool.TryGetValue(text, out var known)) text = known;
                else if (texts.Count > 0 && pool.Count < 1 << 16) pool.Add(text);
                texts.Add(text);
            }
            unfinished = fields.HasOpenQuote ? new(whole.ToArray(), start) : null;
            if (unfinished is null) rows.Add(new([.. texts], start));
            return rows.Count <= CountSource.MaxCells
                ? true
                : throw InputFile.Fault(path, number, $"the table has over {CountSource.MaxCells:N0} rows, the limit. Split it.");
        });
        if (unfinished is not null)
            throw InputFile.Fault(path, unfinished.Number, "a quote is never closed. Close or remove it.");
        decoder.Note(notes);
        return rows;
    }

    /// <summary>The right separator gives the most lines of one width. Labels hold spaces, so those come last.</summary>
    private static long Fitness(TableLine[] lines, byte separator)
    {
        var widths = lines.Select(line => NumberText.Kinds(line.Text, separator).Length).Where(width => width > 1).ToList();
        if (2 * widths.Count < lines.Length || widths.Count == 0) return 0;
        return separator == ' ' ? 1 : 1 + widths.CountBy(width => width).Max(tally => tally.Value);
    }
}
