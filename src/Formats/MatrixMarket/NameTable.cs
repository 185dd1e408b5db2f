using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.MatrixMarket;

/// <summary>The list of barcodes or features beside a matrix. Blank lines do not count.</summary>
/// <param name="Path">The file.</param>
/// <param name="Lines">How many lines hold a name.</param>
/// <param name="Columns">The first columns of the first lines.</param>
internal sealed record NameTable(string Path, long Lines, string[][] Columns)
{
    private const int KeptColumns = 4;

    /// <summary>Keeps no more lines than the matrix could use, so that a wrong file cannot fill the memory.</summary>
    public static NameTable Read(string path, MatrixHeader header, List<string> notes) =>
        TextBlockReader.BlamingDamage(path, () => ReadLines(path, Math.Max(header.Rows, header.Columns), notes));

    private static NameTable ReadLines(string path, int keptLines, List<string> notes)
    {
        var name = System.IO.Path.GetFileName(path);
        var separator = (byte)(name.Contains(".csv", StringComparison.OrdinalIgnoreCase) ? ',' : '\t');
        var decoder = new NameDecoder(path);
        List<string>[] columns = [];
        List<string> fields = [];
        string[]? headings = null;
        long lines = 0;
        using var reader = new TextBlockReader(path);
        reader.VisitLines((line, number) =>
        {
            if (!line.ContainsAnyExcept(" \t"u8) || ++lines > keptLines) return true;
            fields.Clear();
            for (var cursor = new FieldCursor(line, separator); !cursor.AtEnd && fields.Count < KeptColumns;)
                fields.Add(decoder.Decode(cursor.Next(), number));
            if (lines == 1 && headings is null && IsHeader(fields))
            {
                (headings, lines) = ([.. fields], 0);
                return true;
            }
            if (lines == 1) columns = [.. fields.Select(_ => new List<string>())];
            if (Math.Min(fields.Count, 3) != Math.Min(columns.Length, 3))
            {
                throw InputFile.Fault(
                    path, number,
                    $"the line has {fields.Count} columns, but the first has {columns.Length}. Remove any "
                    + "title; complete short lines.");
            }
            for (var i = 0; i < columns.Length; i++) columns[i].Add(i < fields.Count ? fields[i] : "");
            return fields[0].Length > 0
                ? true
                : throw InputFile.Fault(path, number, "the first column is empty. Name every line.");
        });
        if (lines == 0) throw new InputException($"{path}: the file holds no names. {InputFile.FetchAgain}");

        decoder.Note(notes);
        if (headings is not null) notes.Add($"The first line of {name} was taken as a header.");
        // R and pandas number the lines unless told not to.
        var numbered = columns.Length > 1 && (headings is ["", ..] || headings?.Length < columns.Length)
            && NameClues.AreRowNumbers(columns[0]);
        return new NameTable(path, lines, [.. columns.Skip(numbered ? 1 : 0).Select(column => column.ToArray())]);
    }

    // A lone "x" is R's heading of a vector, but could be a name; the count of lines then tells the user.
    private static bool IsHeader(List<string> fields) =>
        fields is ["", _, ..] || (fields[0].Length > 0 && NameClues.NameHeading().IsMatch(fields[0]));
}
