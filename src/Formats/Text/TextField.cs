using System.Globalization;

namespace ScClust.Formats.Text;

/// <summary>Keeps users' text as text in a table: quoted where it must be, and never run as a formula.</summary>
internal static class TextField
{
    /// <summary>The text as a field. A formula gets an apostrophe before it, which <see cref="Restore"/> takes off.</summary>
    public static string Write(string text, char separator, bool isOnlyColumn = false) =>
        Quote(NeedsMark(text) ? $"'{text}" : text, separator, isOnlyColumn);

    /// <summary>Quotes as RFC 4180 does. Readers skip a blank line, so a lone empty field is quoted too.</summary>
    public static string Quote(string text, char separator, bool isOnlyColumn = false) =>
        text.AsSpan().ContainsAny([separator, '"', '\r', '\n']) || (isOnlyColumn && text.Length == 0)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    /// <summary>The original of an unquoted field.</summary>
    public static string Restore(string field) => field is ['\'', ..] && NeedsMark(field.AsSpan(1)) ? field[1..] : field;

    public static string? FormulaWarning(string fileName, IEnumerable<string> texts)
    {
        var marked = texts.Where(text => NeedsMark(text)).Distinct().ToList();
        return marked.Count == 0
            ? null
            : $"In {fileName}, names that a spreadsheet would run as formulas ({marked.Count:N0}, such as "
                + $"{InputFile.Quote(marked[0])}) have an apostrophe before them. Remove it to join by name in another program.";
    }

    // Text that only looks marked is marked too, or the mark could not be taken off again.
    private static bool NeedsMark(ReadOnlySpan<char> text)
    {
        text = text.TrimStart('\'').TrimStart(' ');
        return text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', _, ..]
            && !(text[0] is '+' or '-' && char.IsAsciiDigit(text[^1])
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));
    }
}
