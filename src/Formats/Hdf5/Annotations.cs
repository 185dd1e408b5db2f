using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>What a file says about each of its cells or features: columns that are read when they are asked for.</summary>
/// <param name="node">The group or dataset that holds them.</param>
/// <param name="names">The columns, in the file's order.</param>
/// <param name="length">How many items the matrix has on this axis.</param>
/// <param name="read">Reads a column.</param>
internal sealed class Annotations(HdfNode node, string[] names, int length, Func<string, Column> read)
{
    // 2 GiB of numbers or of references to labels.
    private const long MostValues = 1 << 28;

    public string[] Names => names;

    /// <summary>The first of these columns that there is, in any letter case.</summary>
    public string? FirstOf(params string[] wanted) => wanted
        .SelectMany(one => names.Where(name => name.Equals(one, StringComparison.OrdinalIgnoreCase)).OrderBy(name => name != one))
        .FirstOrDefault();

    [return: NotNullIfNotNull(nameof(name))]
    public string[]? Texts(string? name) => name is null ? null : AsTexts(read(name));

    /// <summary>Every column but one. Those that cannot be read do not stop the matrix from being read.</summary>
    public Column[] AllBut(string? index, List<string> notes)
    {
        var (columns, leftOut) = (new List<Column>(), new List<string>());
        string? reason = null;
        foreach (var name in names.Where(name => name != index))
        {
            try
            {
                if ((columns.Count + 1L) * length > MostValues)
                    throw node.File.Fault($"{node.What} has over {MostValues:N0} values. Give the column with --metadata.");
                columns.Add(read(name));
            }
            catch (InputException error)
            {
                leftOut.Add(name);
                reason ??= error.Message;
            }
        }
        if (leftOut.Count > 0)
            notes.Add($"Left out columns of {node.What} ({leftOut.Count:N0}), such as {InputFile.Quote(leftOut[0])}. {reason}");
        return [.. columns];
    }

    /// <summary>Reads a plain list, whose length is checked first if it is known. Booleans become True and False.</summary>
    public static Column ReadList(string name, HdfArray list, long? length)
    {
        if (length is not null && list.Rows != length)
        {
            throw list.File.Fault(
                $"{list.What} has {list.Rows:N0} items where the matrix has {length:N0}. {InputFile.FetchAgain}");
        }
        if (list.Type.IsText) return Column.Text(name, list.Texts());
        if (list.Type.Labels.Length > 0)
        {
            var labels = list.Type.Labels.DistinctBy(label => label.Value).ToDictionary(
                label => label.Value, label => label.Name switch { "TRUE" => "True", "FALSE" => "False", var other => other });
            return Column.Text(name, Array.ConvertAll(list.Numbers<long>(), code => labels.GetValueOrDefault(code, "")));
        }

        var numbers = list.Numbers<double>();
        // Such integers are identifiers, and a double would merge some of them.
        if (list.Type.IsInteger && Array.Exists(numbers, number => Math.Abs(number) >= 1L << 53))
            return Column.Text(name, Array.ConvertAll(list.Numbers<Int128>(), id => id.ToString(CultureInfo.InvariantCulture)));
        return Array.TrueForAll(numbers, number => double.IsNaN(number) || (double.IsInteger(number) && Math.Abs(number) < 1e18))
            ? Column.Fixed(name, numbers, decimals: 0)
            : Column.Significant(name, numbers, digits: list.Type.Size > sizeof(float) ? 15 : 7);
    }

    public static string[] AsTexts(Column column) => column.Numbers.Length == 0
        ? column.Texts
        : Array.ConvertAll(column.Numbers, number => double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture));
}
