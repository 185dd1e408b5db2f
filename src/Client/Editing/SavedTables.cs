using ScClust.Formats;
using ScClust.Formats.Results;

namespace ScClust.Client.Editing;

/// <summary>Tables that were read back from a result folder.</summary>
internal static class SavedTables
{
    private static readonly string[] NameColumns = ["cell", "gene", "gene_id", "name", EditedTables.NameColumn];

    public static Column? Find(this Table table, string name) => Array.Find(table.Columns, column => column.Name == name);

    public static Column Needed(this Table table, string name, string folder) =>
        table.Find(name) ?? throw table.Damaged(folder, $"has no column '{name}'");

    public static InputException Damaged(this Table table, string folder, string fault) => new(
        $"{Path.Combine(folder, table.FileName)} {fault}. Restore it; for your own labels, use 'scclust edit DIR relabel'.");

    /// <summary>With numbers in place of text, wherever they will be written as that same text.</summary>
    public static Table Typed(this Table table) => table with
    {
        Columns = Array.ConvertAll(table.Columns, column => NameColumns.Contains(column.Name) ? column : Typed(column)),
    };

    private static Column Typed(Column column)
    {
        if (column.Texts is [] || !column.Texts.All(text => text is "NA" or "Inf" or "-Inf" || double.TryParse(text, out _)))
            return column;
        var (numbers, longest) = (TsvReader.Numbers(column, column.Name), column.Texts.Max(text => text.Length));
        var decimals = Array.Find(column.Texts, text => text.Contains('.'))?.Split('.')[1].Length ?? 0;
        return Enumerable.Range(1, Math.Min(longest, Column.MaxDigits))
            .Select(digits => Column.Significant(column.Name, numbers, digits))
            .Prepend(Column.Fixed(column.Name, numbers, Math.Min(decimals, Column.MaxDigits)))
            .FirstOrDefault(typed => numbers.Select(number => TsvWriter.Text(typed, number)).SequenceEqual(column.Texts), column);
    }
}
