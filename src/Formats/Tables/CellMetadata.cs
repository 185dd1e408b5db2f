using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>What is known of each cell: the user's table, then the input's own columns, under distinct headings.</summary>
internal static class CellMetadata
{
    /// <summary>The heading above the names in metadata.tsv, which no other column may have.</summary>
    public const string NameColumn = "cell";

    /// <summary>Joins the table at the path, if any, to the input. Where headings meet, the table keeps its own.</summary>
    public static void Join(CountSource source, string? path)
    {
        // Nobody describes empty droplets.
        var table = path is null ? null : CellTable.Read(path, source.CellNames, allowMissing: source.MostlyEmpty);
        if (table is { Columns: [] })
            throw new InputException($"{path}: the table has only the names of cells. Add a column, such as batch.");

        var given = table?.Columns ?? [];
        Column[] columns = [.. given, .. source.Metadata.Where(own => !given.Any(column => IsSame(column, own)))];
        var headings = RepeatedNames.MakeCellsUnique([NameColumn, .. columns.Select(column => column.Name)], [])[1..];
        List<string> notes = [.. table?.Notes ?? []];
        for (var i = 0; i < columns.Length; i++)
        {
            if (headings[i] == columns[i].Name) continue;
            notes.Add(
                $"The column {InputFile.Quote(columns[i].Name)} of {(i < given.Length ? Path.GetFileName(path) : "the input")} "
                + $"is now {InputFile.Quote(headings[i])}, as its heading is taken.");
            columns[i] = columns[i] with { Name = headings[i] };
        }
        source.Annotate(columns, notes);
    }

    private static bool IsSame(Column one, Column other) => one.Name == other.Name && one.Texts.SequenceEqual(other.Texts);
}
