using System.Globalization;
using nietras.SeparatedValues;
using ScClust.Formats.Text;

namespace ScClust.Formats.Results;

/// <summary>Reads what <see cref="TsvWriter"/> wrote. Users' own tables, of any dialect, go through CellTable instead.</summary>
internal static class TsvReader
{
    /// <summary>Every column as text, exactly as it was before it was quoted or marked.</summary>
    public static Table Read(string path)
    {
        const string Remedy = "Restore the file, or run the command that made it again.";
        List<string>[]? columns = null;
        var options = new SepReaderOptions(new Sep('\t'))
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
            // Labels and rounded numbers repeat, so a million rows need few strings.
            CreateToString = SepToString.OnePool(maximumCapacity: 1 << 18, maximumStringLength: 12),
        };
        try
        {
            using var file = InputFile.Open(path);
            using var reader = options.From(file);
            foreach (var row in reader)
            {
                columns ??= [.. Enumerable.Range(0, row.ColCount).Select(_ => new List<string>())];
                if (row.ColCount != columns.Length)
                {
                    throw InputFile.Fault(
                        path, row.LineNumberFrom,
                        $"the row has {row.ColCount} fields, but the header has {columns.Length}. {Remedy}");
                }
                for (var i = 0; i < columns.Length; i++) columns[i].Add(TextField.Restore(row[i].ToString()));
            }
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InputException($"{path}: a row never ends, so the table is damaged. {Remedy}", error);
        }
        if (columns is null) throw new InputException($"{path}: the table has no header. {Remedy}");
        return new(Path.GetFileName(path), Array.ConvertAll(columns, texts => Column.Text(texts[0], [.. texts.Skip(1)])));
    }

    /// <summary>The numbers of a column that was read as text. NA and an empty field give NaN.</summary>
    public static double[] Numbers(Column column, string path) => Array.ConvertAll(column.Texts, text => text switch
    {
        "NA" or "" => double.NaN,
        "Inf" => double.PositiveInfinity,
        "-Inf" => double.NegativeInfinity,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw new InputException(
            $"{path}: {InputFile.Quote(text)} in column {InputFile.Quote(column.Name)} is not a number. Correct it."),
    });
}
