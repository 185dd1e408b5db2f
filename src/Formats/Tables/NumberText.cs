using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>What one field of a table is.</summary>
internal enum FieldKind : byte
{
    Empty,
    Missing,
    Number,

    /// <summary>Digits and signs that are no number, such as 1.234,5 or &lt;5.</summary>
    Garbled,
    Word,
}

/// <summary>How tables spell numbers and missing values.</summary>
internal static partial class NumberText
{
    private const int LongestNumber = 400;

    /// <summary>Takes either a point or a comma as the decimal mark. A missing value is NaN.</summary>
    public static FieldKind Read(ReadOnlySpan<byte> field, out double value)
    {
        value = double.NaN;
        if (field.IsEmpty) return FieldKind.Empty;
        if (field.Length <= LongestNumber && field.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            Span<byte> pointed = stackalloc byte[field.Length];
            field.Replace(pointed, (byte)',', (byte)'.');
            // The runtime would overlook NUL bytes at the end.
            if (field[^1] != 0 && double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
                return FieldKind.Number;
            value = double.NaN;
            if (field[0] == '#'
                || !(field.ContainsAnyInRange((byte)'A', (byte)'Z') || field.ContainsAnyInRange((byte)'a', (byte)'z')))
                return FieldKind.Garbled;
        }
        if (field.Length > 9) return FieldKind.Word;
        var word = Encoding.UTF8.GetString(field);
        if (word.TrimStart('+', '-').ToLowerInvariant() is not ("inf" or "infinity"))
            return IsMissing(word) ? FieldKind.Missing : FieldKind.Word;
        value = double.PositiveInfinity;
        return FieldKind.Number;
    }

    public static bool IsMissing(string text) =>
        text is "NA" or "na" or "N/A" or "n/a" or "#N/A" or "<NA>" or "NaN" or "nan" or "NAN" or "-nan" or "NULL" or "null";

    /// <summary>Whether the number's mark might as well separate thousands, as in 1,234.</summary>
    public static bool MayGroupThousands(ReadOnlySpan<byte> number) =>
        number.Length is >= 5 and <= 8 && Grouped().IsMatch(Encoding.ASCII.GetString(number));

    /// <summary>The kinds of a line's fields. One more than the limit on columns is enough to refuse the line.</summary>
    public static FieldKind[] Kinds(ReadOnlySpan<byte> line, byte separator)
    {
        var kinds = new List<FieldKind>();
        for (var fields = new FieldCursor(line, separator); !fields.AtEnd && kinds.Count <= TableLayout.MaxColumns;)
            kinds.Add(fields.TryTakePlainNumber((byte)'.', out _) ? FieldKind.Number : Read(fields.Next(), out _));
        return [.. kinds];
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();
}
