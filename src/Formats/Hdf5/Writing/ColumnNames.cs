using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>Makes users' headings fit to name datasets.</summary>
internal static class ColumnNames
{
    /// <summary>Replaces what HDF5 takes for a path, and sets repeats and the name of the index apart, with a note.</summary>
    public static string[] For(Column[] columns, string index, int cells, List<string> notes)
    {
        foreach (var column in columns) ArgumentOutOfRangeException.ThrowIfNotEqual(column.Length, cells);
        var plain = columns.Select(column => column.Name is "" or "." ? "_" : column.Name.Replace('/', '_').Replace('\0', '_'));
        var names = RepeatedNames.MakeCellsUnique([index, .. plain], [])[1..];
        foreach (var (column, name) in columns.Zip(names).Where(pair => pair.First.Name != pair.Second))
            notes.Add($"The column {InputFile.Quote(column.Name)} is written as {InputFile.Quote(name)} in HDF5.");
        return names;
    }
}
