using System.Runtime.CompilerServices;

namespace ScClust.Formats.Text;

/// <summary>Walks the fields of one line. As a separator, the space stands for any run of spaces.</summary>
internal ref struct FieldCursor(ReadOnlySpan<byte> line, byte separator)
{
    private readonly ReadOnlySpan<byte> _line = separator == ' ' ? line.Trim((byte)' ') : line;
    private int _at;

    /// <summary>Whether a field began with a quote that the line does not close.</summary>
    public bool HasOpenQuote { get; private set; }

    public readonly bool AtEnd => _at > _line.Length;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The next field, without its quotes or the spaces around it.</summary>
    public ReadOnlySpan<byte> Next()
    {
        while (_at < _line.Length && _line[_at] == ' ') _at++;
        var rest = _line[_at..];
        var quoted = rest is [(byte)'"', ..] ? QuotedLength(rest) : 0;
        var length = rest[quoted..].IndexOf(separator) is >= 0 and var found ? quoted + found : rest.Length;
        _at += length + 1;
        var field = rest[..length].TrimEnd((byte)' ');
        return quoted == field.Length && quoted > 0 && !HasOpenQuote ? Unescape(field[1..^1]).Trim((byte)' ') : field;
    }

    /// <summary>
    /// The fast path: takes the next field if it is a bare number of at most 15 digits. Those digits and their power of ten
    /// are exact as doubles, so one division rounds correctly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakePlainNumber(byte decimalMark, out double value)
    {
        var text = _line;
        var at = _at;
        var negative = (uint)at < (uint)text.Length && text[at] == '-';
        if (negative) at++;
        long digits = 0;
        int start = at, decimals = 0;
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++) digits = 10 * digits + (text[at] - '0');
        var count = at - start;
        if ((uint)at < (uint)text.Length && text[at] == decimalMark)
        {
            for (start = ++at; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
                digits = 10 * digits + (text[at] - '0');
            count += decimals = at - start;
        }
        value = negative ? -digits : digits;
        if (count is 0 or > 15 || (at < text.Length && text[at] != separator)) return false;
        if (decimals > 0) value /= PowersOfTen[decimals];
        _at = at + 1;
        return true;
    }

    private int QuotedLength(ReadOnlySpan<byte> text)
    {
        for (var at = 1; at < text.Length; at++)
        {
            if (text[at] != '"') continue;
            var next = at + 1 < text.Length ? text[at + 1] : separator;
            if (next == '"') at++;
            // R's write.table escapes a quote with a backslash.
            else if (text[at - 1] != '\\' || next == separator) return at + 1;
        }
        HasOpenQuote = true;
        return text.Length;
    }

    private static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> inner)
    {
        if (!inner.Contains((byte)'"')) return inner;
        var plain = new byte[inner.Length];
        var length = 0;
        for (var at = 0; at < inner.Length; at++)
        {
            var rest = inner[at..];
            if (rest.StartsWith("\"\""u8) || (rest.StartsWith("\\\""u8) && rest[2..] is not [(byte)'"', ..])) at++;
            plain[length++] = inner[at];
        }
        return plain.AsSpan(0, length);
    }
}
