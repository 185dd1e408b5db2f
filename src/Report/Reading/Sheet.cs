using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Report.Reading;

/// <summary>A table whose columns are found by name.</summary>
internal sealed record Sheet(string File, Field[] Fields)
{
    public int Rows => Fields[0].Length;

    public Field this[string name] =>
        Find(name) ?? throw Damaged($"has no column {InputFile.Quote(name)}");

    public static Sheet Of(Table table) =>
        new(table.FileName, Array.ConvertAll(table.Columns, column => new Field(column, table.FileName)));

    public Field? Find(string? name) => Array.Find(Fields, field => field.Name == name);

    public Sheet Subset(int[] rows) => this with { Fields = Array.ConvertAll(Fields, field => field.Subset(rows)) };

    public Sheet Without(params string?[] names) =>
        this with { Fields = Array.FindAll(Fields, field => !names.Contains(field.Name)) };

    public InputException Damaged(string fault) => new($"{File} {fault}. Restore it, or run the analysis again.");
}
