using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>A user's table with a row for each cell, such as metadata or labels.</summary>
/// <param name="Path">The file.</param>
/// <param name="Cells">Distinct names.</param>
/// <param name="Columns">All but that of the names, as text, so that 007 stays 007. A missing value is "".</param>
/// <param name="Notes">What was skipped or chosen, in sentences for the user.</param>
internal sealed record CellTable(string Path, string[] Cells, Column[] Columns, string[] Notes)
{
    private const int MostTitleRows = 20;

    /// <summary>The table in its own order. The first column names the cells.</summary>
    public static CellTable Read(string path) => Parse(path, known: null);

    /// <summary>The table in the order of the given cells, matched by name.</summary>
    /// <param name="path">The file.</param>
    /// <param name="cells">Distinct names.</param>
    /// <param name="allowMissing">Whether a cell without a row gets missing values and a note, rather than a refusal.</param>
    public static CellTable Read(string path, string[] cells, bool allowMissing = false)
    {
        var table = Parse(path, [.. cells.Select(CellMatching.Loosen)]);
        List<string> notes = [.. table.Notes];
        var rows = CellMatching.RowsOf(path, cells, table.Cells, allowMissing, notes);
        var columns = table.Columns.Select(
            column => column with { Texts = Array.ConvertAll(rows, row => row < 0 ? "" : column.Texts[row]) });
        return new(path, cells, [.. columns], [.. notes]);
    }

    /// <summary>A column in which a missing value has become "", and a no-break space a space.</summary>
    public static Column TextColumn(string name, string[] texts) =>
        Column.Text(name, Array.ConvertAll(texts, text => NumberText.IsMissing(text) ? "" : text.Replace('\u00A0', ' ')));

    /// <summary>The column of that name, in any letter case if that leaves no doubt. The refusal lists the names.</summary>
    public static Column Find(IReadOnlyList<Column> columns, string name, string where)
    {
        var found = columns.Where(column => column.Name == name).ToList();
        if (found.Count == 0) found = [.. columns.Where(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        if (found.Count == 1) return found[0];
        var names = string.Join(", ", columns.Take(30).Select(column => InputFile.Quote(column.Name)));
        throw new InputException(
            found.Count > 1 ? $"{where}: {found.Count} columns are called {InputFile.Quote(name)}. Rename all but one."
            : columns.Count == 0 ? $"{where}: there is no column {InputFile.Quote(name)}. Give one with --metadata."
            : $"{where}: there is no column {InputFile.Quote(name)}. Choose one of {names}.");
    }

    public Column Find(string name) => Find(Columns, name, Path);

    private static CellTable Parse(string path, HashSet<string>? known)
    {
        var notes = new List<string>();
        var rows = TextRows.Read(path, notes);
        var fields = rows.CountBy(row => row.Fields.Length).MaxBy(tally => (tally.Value, tally.Key)).Key;
        rows.RemoveAll(row => row.Fields[0].StartsWith('#') && row.Fields.Length != fields);
        var headings = TakeHeader(path, rows, fields, known, notes);
        if (rows.Count == 0) throw new InputException($"{path}: the table has no row below its header. {InputFile.FetchAgain}");
        if (rows.Find(row => row.Fields.Length < headings.Length || row.Filled > headings.Length) is { } ragged)
        {
            throw InputFile.Fault(
                path, ragged.Line,
                $"the row has {ragged.Fields.Length} fields, but the table has {headings.Length} columns. "
                + "Make all rows equally long, and quote text that holds the separator.");
        }

        var names = NameColumn(rows, headings, known);
        if (names > 0) notes.Add($"In {System.IO.Path.GetFileName(path)}, column {names + 1} names the cells.");
        var lines = new Dictionary<string, long>(rows.Count);
        foreach (var (name, line) in rows.Select(row => (row.Fields[names], row.Line)))
        {
            if (name.Length == 0) throw InputFile.Fault(path, line, "the row names no cell. Name it, or remove it.");
            if (!lines.TryAdd(name, line))
                throw InputFile.Fault(
                    path, line, $"cell {InputFile.Quote(name)} already has a row on line {lines[name]}. Give each cell one row.");
        }

        var columns = Enumerable.Range(0, headings.Length)
            .Where(i => i != names && (headings[i].Length > 0 || (i > names && rows.Exists(row => row.Fields[i].Length > 0))))
            .Select(
                i => TextColumn(headings[i].Length > 0 ? headings[i] : $"column{i + 1}", [.. rows.Select(row => row.Fields[i])]));
        Column[] kept = [.. columns];
        foreach (var column in kept) NoteLetterCase(column, notes);
        return new(path, [.. rows.Select(row => row.Fields[names])], kept, [.. notes]);
    }

    private static void NoteLetterCase(Column column, List<string> notes)
    {
        var spellings = column.Texts.Distinct().GroupBy(text => text, StringComparer.OrdinalIgnoreCase);
        if (spellings.FirstOrDefault(group => group.Count() > 1) is not { } alike) return;
        var both = string.Join(" and ", alike.Take(2).Select(InputFile.Quote));
        notes.Add($"In column {InputFile.Quote(column.Name)}, {both} differ only in letter case, and are kept apart.");
    }

    /// <summary>Removes any title and the header from the rows, and returns a heading for each column.</summary>
    private static string[] TakeHeader(string path, List<TextRow> rows, int fields, HashSet<string>? known, List<string> notes)
    {
        var name = System.IO.Path.GetFileName(path);
        var width = rows.Where(row => row.Fields.Length == fields).Max(row => row.Filled);
        var top = rows.Take(MostTitleRows).TakeWhile(row => !IsCell(row.Fields[0])).ToList();
        var start = top.FindIndex(row => row.Filled >= width && NameClues.NameHeading().IsMatch(row.Fields[0]));
        if (start < 0)
            start = rows.FindIndex(row => row.Filled >= width || row.Fields.Length == fields - 1 || IsCell(row.Fields[0]));
        if (start > 0) notes.Add($"In {name}, the text above line {rows[start].Line} was taken as a title and skipped.");
        rows.RemoveRange(0, start);

        var header = rows[0].Fields;
        if (IsCell(header[0])
            || (known is null && rows.Count > 1 && header.Length == fields && IsSibling(header[0], rows[1].Fields[0])))
        {
            notes.Add($"{name} has no header, so its columns are called column2, column3 and so on.");
            return [.. Enumerable.Repeat("", width)];
        }
        rows.RemoveAt(0);
        // R writes no heading above the names of rows.
        if (header.Length == fields - 1 && header.Length < width) header = ["", .. header];
        return header[..Math.Min(header.Length, Math.Max(width, new TextRow(header, 0).Filled))];

        bool IsCell(string text) => known?.Contains(CellMatching.Loosen(text)) == true || NameClues.Cell().IsMatch(text);
    }

    // Such as c1 above c2.
    private static bool IsSibling(string first, string second) =>
        first.Any(char.IsAsciiDigit) && Letters(first).SequenceEqual(Letters(second));

    private static IEnumerable<char> Letters(string name) => name.Where(letter => !char.IsAsciiDigit(letter));

    private static int NameColumn(List<TextRow> rows, string[] headings, HashSet<string>? known)
    {
        if (known is null)
        {
            var numbered = headings is ["", { Length: > 0 } second, ..] && NameClues.NameHeading().IsMatch(second)
                && NameClues.AreRowNumbers(rows.Select(row => row.Fields[0]));
            return numbered ? 1 : 0;
        }
        return Matches(0) > 0 ? 0 : Enumerable.Range(0, headings.Length).MaxBy(Matches);

        int Matches(int column) =>
            rows.Select(row => row.Fields[column]).Distinct().Count(text => known.Contains(CellMatching.Loosen(text)));
    }
}
