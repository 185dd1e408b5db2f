using System.Globalization;
using System.Text;
using ScClust.Formats.Text;

namespace ScClust.Formats.Results;

/// <summary>Writes tables as UTF-8 tab-separated text that Python's csv module and R's read.delim read back.</summary>
internal static class TsvWriter
{
    private const int BufferChars = 1 << 16;

    // The largest double has 309 digits before the point.
    private const int LongestNumber = 311 + Column.MaxDigits;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static void Write(Table table, Stream stream, bool header = true)
    {
        var columns = table.Columns;
        if (columns.Length == 0 || columns.Any(column => column.Length != columns[0].Length))
            throw new ArgumentException($"{table.FileName} needs one or more columns, all of one length.", nameof(table));

        var formats = Array.ConvertAll(columns, FormatOf);
        Span<char> scratch = stackalloc char[LongestNumber];
        using var writer = new StreamWriter(stream, Utf8, BufferChars, leaveOpen: true);
        for (var row = header ? -1 : 0; row < columns[0].Length; row++)
        {
            for (var i = 0; i < columns.Length; i++)
            {
                var column = columns[i];
                if (row < 0) writer.Write(TextField.Write(column.Name, '\t', columns.Length == 1));
                else if (column.Texts.Length > 0) writer.Write(TextField.Write(column.Texts[row], '\t', columns.Length == 1));
                else writer.Write(Format(column.Numbers[row], column, formats[i], scratch));
                writer.Write(i == columns.Length - 1 ? '\n' : '\t');
            }
        }
    }

    /// <summary>A number as it is written in this column.</summary>
    public static string Text(Column column, double value) =>
        Format(value, column, FormatOf(column), stackalloc char[LongestNumber]).ToString();

    /// <summary>A column's numbers as a reader of the file will get them.</summary>
    public static double[] Rounded(Column column)
    {
        var (format, scale, scratch) = (FormatOf(column), double.Exp10(column.Digits), new char[LongestNumber]);
        return Array.ConvertAll(column.Numbers, value =>
            !double.IsFinite(value) ? value
            : !column.DigitsAreSignificant && IsSafe(value * scale) ? Math.Round(value * scale) / scale + 0.0
            : double.Parse(Format(value, column, format, scratch), CultureInfo.InvariantCulture));
    }

    private static string FormatOf(Column column) => $"{(column.DigitsAreSignificant ? 'g' : 'f')}{column.Digits}";

    private static bool IsSafe(double scaled) => Math.Abs(scaled) <= 1e12 && Math.Abs(scaled - Math.Round(scaled)) <= 0.499;

    private static ReadOnlySpan<char> Format(double value, Column column, string format, Span<char> scratch)
    {
        if (double.IsNaN(value)) return "NA";
        if (double.IsInfinity(value)) return value > 0 ? "Inf" : "-Inf";
        if (!column.DigitsAreSignificant && TryFormatFixed(value, column.Digits, scratch, out var start)) return scratch[start..];

        value.TryFormat(scratch, out var length, format, CultureInfo.InvariantCulture);
        var text = scratch[..length];
        return text[0] == '-' && !text.ContainsAnyInRange('1', '9') ? text[1..] : text;
    }

    /// <summary>
    /// Gives the digits of the runtime's formatter without its big-number arithmetic, at the end of the scratch. Declines
    /// where the rounding of the product could decide the last digit.
    /// </summary>
    private static bool TryFormatFixed(double value, int decimals, Span<char> scratch, out int start)
    {
        start = scratch.Length;
        double scale = 1;
        for (var i = 0; i < decimals; i++) scale *= 10;
        double scaled = Math.Abs(value) * scale, rounded = Math.Round(scaled);
        if (!IsSafe(scaled)) return false;

        var rest = (ulong)rounded;
        for (var digit = 0; rest > 0 || digit <= decimals; digit++, rest /= 10)
        {
            if (digit == decimals && digit > 0) scratch[--start] = '.';
            scratch[--start] = (char)('0' + rest % 10);
        }
        if (value < 0 && rounded > 0) scratch[--start] = '-';
        return true;
    }
}
