using System.Globalization;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Where a table of numbers begins and how wide it is, as its first lines show.</summary>
/// <param name="Headings">One for each field of a row; null if the table has no header.</param>
/// <param name="HeaderIsShort">Whether the header has no field above the row names, as R writes it.</param>
/// <param name="Width">The fields of a row, not counting empty ones at its end.</param>
/// <param name="FirstLine">The number of the first line of data.</param>
/// <param name="Sample">The first rows that have that width.</param>
internal sealed record TableLayout(string[]? Headings, bool HeaderIsShort, int Width, long FirstLine, SampleRow[] Sample)
{
    public const int MaxColumns = CountSource.MaxGenes;

    public static TableLayout Find(TableFile file, NameDecoder decoder, List<string> notes)
    {
        var lines = Array.ConvertAll(file.Head, line => new SampleRow(line, file.Separator));
        if (Array.Find(lines, line => line.Kinds.Length > MaxColumns) is { } wide)
            throw InputFile.Fault(file.Path, wide.Number, $"the line has over {MaxColumns:N0} fields. Put the cells in rows.");
        var numeric = Array.FindAll(lines, line => line.Numbers > 0 || line.Kinds.Contains(FieldKind.Missing));
        if (numeric.Length == 0) throw NoNumbers(file.Path);
        var width = numeric.CountBy(line => line.Filled).MaxBy(tally => (tally.Value, tally.Key)).Key;

        lines = Array.FindAll(lines, line => !line.StartsWithHash || line.Filled == width);
        var start = 0;
        while (start + 1 < lines.Length && IsTitle(lines[start], lines[start + 1], width)) start++;
        if (start == lines.Length) throw NoNumbers(file.Path);
        var first = lines[start];
        if (first.HasOpenQuote) throw RowParser.OpenQuote(file.Path, first.Number);
        var texts = first.Texts(decoder);
        var hasHeader = IsHeader(file.Path, first, texts, lines.ElementAtOrDefault(start + 1), width);
        if (start > 0 && !hasHeader && lines[start - 1].Filled > 1) throw Mismatch(file.Path, lines[start - 1], width);
        if (start > 0) notes.Add($"The text above line {first.Number} was taken as a title and skipped.");

        var rows = lines[(hasHeader ? start + 1 : start)..];
        if (rows.Length == 0) throw NoNumbers(file.Path);
        // Rows whose last values are empty look narrower than they are.
        if (hasHeader && rows.Any(row => row.Kinds.Length >= first.Filled)) width = Math.Max(width, first.Filled);
        var isShort = hasHeader && first.Filled == width - 1;
        // In a short header, "gene" would stand above the first value, unless the rows have names twice over.
        var lacksAName = isShort && NameClues.NameHeading().IsMatch(texts[0]) && rows[0].Kinds is [_, FieldKind.Number, ..]
            && !NameClues.AreRowNumbers(rows.SelectMany(row => row.Texts(decoder, most: 1)));
        if (hasHeader && (first.Filled > width || lacksAName)) throw Mismatch(file.Path, first, width);

        var sample = Array.FindAll(rows, row => row.Kinds.Length >= width && row.Filled <= width);
        if (sample.Length == 0) throw Mismatch(file.Path, first, rows[0].Filled);
        string[]? headings = !hasHeader ? null : isShort ? ["", .. texts] : texts;
        return new(headings, isShort, width, hasHeader ? first.Number + 1 : first.Number, sample);
    }

    public static InputException NoNumbers(string path) => new(
        $"{path}: found no rows of numbers. Give a table with a row for each gene or cell, separated by tabs, commas, "
        + "semicolons or spaces, or a Matrix Market folder, an .h5, .h5ad or .loom file.");

    // A line that is one field short is R's header, unless a header follows it.
    private static bool IsTitle(SampleRow line, SampleRow next, int width) =>
        line.Filled < width - 1 || (line.Filled == width - 1 && next.Numbers == 0 && next.Filled >= width - 1
            && !next.Kinds.Contains(FieldKind.Missing))
        || (line.Separator == ' ' && line.Filled > width && next.Filled <= width && next.Numbers == 0);

    private static bool IsHeader(string path, SampleRow line, string[] texts, SampleRow? next, int width)
    {
        if (next is null) return line.Numbers == 0;
        // Text above numbers. A row of data with one bad value has fewer such fields than numbers.
        var shift = line.Filled == width - 1 ? 1 : 0;
        var aboveNumbers = line.Kinds.Take(line.Filled).Zip(next.Kinds.Skip(shift))
            .Where(pair => pair.Second is FieldKind.Number or FieldKind.Missing).Select(pair => pair.First).ToList();
        var words = aboveNumbers.Count(kind => kind is FieldKind.Word or FieldKind.Garbled);
        if (line.Numbers == 0 ? !line.Kinds.Contains(FieldKind.Missing) || words > 0 : 2 * words >= aboveNumbers.Count)
            return true;

        // What is left is a header of numbers, or no header.
        if (shift == 1) return line.Kinds[0] == FieldKind.Number && texts.Distinct().Count() == texts.Length;
        if (NameClues.NameHeading().IsMatch(texts[0]) && (texts[0].Length > 0 || texts.Distinct().Count() == texts.Length))
            return true;
        if (words > 0 && next.Kinds[0] != FieldKind.Number && texts.Distinct().Count() == texts.Length) return true;
        var named = line.Kinds[0] == FieldKind.Number ? 0 : 1;
        if (texts.Length - named >= 4 && NameClues.AreRowNumbers(texts.Skip(named))) return true;
        if (texts.Length - named < 6 || !Ascends(texts.Skip(named)) || Ascends(next.Texts(new(path)).Skip(named))) return false;
        throw InputFile.Fault(
            path, line.Number,
            "these rising numbers could be a header or data. If they are a header, call its first field \"id\"; "
            + "if not, add a header above them.");
    }

    private static bool Ascends(IEnumerable<string> texts)
    {
        var numbers = texts.Select(
            text => double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var x) ? x : double.NaN);
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
    }

    private static InputException Mismatch(string path, SampleRow header, int width) => InputFile.Fault(
        path, header.Number,
        $"the header has {header.Filled:N0} fields, but the rows have {width:N0}. Name every column, and quote names and "
        + "numbers that hold the separator.");
}
