using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Parses and checks the rows of a table of numbers. Any number of threads may share one.</summary>
internal sealed partial class RowParser
{
    private const byte NoMark = (byte)'0';

    private readonly TableFile _file;
    private readonly TableLayout _layout;
    private readonly TableColumns _columns;
    private readonly bool[] _isValue;

    // The mark that the first rows use; none if they show none beyond doubt.
    private readonly byte _decimalMark;

    public RowParser(TableFile file, TableLayout layout, TableColumns columns)
    {
        (_file, _layout, _columns, _isValue) = (file, layout, columns, new bool[layout.Width]);
        foreach (var column in columns.Values) _isValue[column] = true;
        _decimalMark = FindDecimalMark();
    }

    public bool HasDecimalCommas => _decimalMark == ',';

    public static InputException OpenQuote(string path, long line) => InputFile.Fault(
        path, line, "a quote is not closed on its line. Close it, and take line breaks out of names.");

    /// <summary>Whether a row sums up others, or counts reads that were given to no gene.</summary>
    public static bool IsSummary(string name) => Summary().IsMatch(name);

    /// <summary>Whether the line is a row of the table, not its header, a comment or a blank.</summary>
    public bool IsRow(ReadOnlySpan<byte> line, long number) =>
        number >= _layout.FirstLine && !TableFile.IsComment(line) && !_file.IsBlank(line)
        && (line[0] != '#' || new SampleRow(new(line.ToArray(), number), _file.Separator).Filled == _layout.Width);

    /// <summary>The row's annotations, without a look at its values.</summary>
    public void ReadAnnotations(ReadOnlySpan<byte> line, long number, NameDecoder decoder, Span<string> texts)
    {
        var fields = new FieldCursor(line, _file.Separator);
        for (int column = 0, taken = 0; taken < texts.Length; column++)
        {
            if (fields.AtEnd) throw Ragged(line, number);
            var field = fields.Next();
            if (column == _columns.Annotations[taken]) texts[taken++] = TextField.Restore(decoder.Decode(field, number));
        }
        if (fields.HasOpenQuote) throw OpenQuote(_file.Path, number);
    }

    /// <summary>The row's values. A missing one is NaN, or refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadValues(ReadOnlySpan<byte> line, long number, ValueKind kind, bool allowMissing, Span<double> values)
    {
        var fields = new FieldCursor(line, _file.Separator);
        var least = kind.AllowsNegative() ? double.MinValue : 0;
        var (isValue, mark, taken) = (_isValue, _decimalMark, 0);
        for (var column = 0; column < isValue.Length; column++)
        {
            if (fields.AtEnd) throw Ragged(line, number);
            if (!isValue[column])
            {
                if (!fields.Next().IsEmpty && !_columns.Annotations.Contains(column)) throw Unheaded(number, column);
                continue;
            }
            if (!fields.TryTakePlainNumber(mark, out var value)) value = Read(fields.Next(), number, column, kind, allowMissing);
            if (value < least) throw Fault(number, column, $"the field has {kind.Problem(value)}");
            values[taken++] = value;
        }
        while (!fields.AtEnd)
            if (!fields.Next().IsEmpty) throw Ragged(line, number);
        if (fields.HasOpenQuote) throw OpenQuote(_file.Path, number);
    }

    private double Read(ReadOnlySpan<byte> field, long number, int column, ValueKind kind, bool allowMissing)
    {
        switch (NumberText.Read(field, out var value))
        {
            case FieldKind.Number:
                CheckMark(field, number, column);
                return kind.Problem(value) is { } problem ? throw Fault(number, column, $"the field has {problem}") : value;
            case FieldKind.Empty or FieldKind.Missing:
                return allowMissing
                    ? double.NaN
                    : throw Fault(number, column, $"the value is missing ({InputFile.Quote(field)}). {InputOptions.NaRemedy}");
            default:
                var remedy = number == _layout.Sample[0].Number
                    ? "If this line is a second header, remove one of the two; otherwise correct the value."
                    : "Write plain digits, without units or thousands separators.";
                throw Fault(number, column, $"{InputFile.Quote(field)} is not a number. {remedy}");
        }
    }

    private void CheckMark(ReadOnlySpan<byte> field, long number, int column)
    {
        if (field.IndexOfAny(".,"u8) is not (>= 0 and var at) || field[at] == _decimalMark) return;
        // Semicolons come from countries where 1.234 is a thousand and more.
        if (_decimalMark == NoMark && ((field[at] == '.' && _file.Separator != ';') || !NumberText.MayGroupThousands(field)))
            return;
        var cause = _decimalMark == NoMark ? "could have a decimal mark or a thousands separator"
            : HasDecimalCommas ? "has a point, but other numbers have a decimal comma"
            : "has a comma, but other numbers have a decimal point";
        throw Fault(
            number, column,
            $"{InputFile.Quote(field)} {cause}. Save the table with tabs, decimal points and no thousands separators.");
    }

    private byte FindDecimalMark()
    {
        foreach (var row in _layout.Sample)
        {
            var fields = row.Fields();
            for (var column = 0; column < _layout.Width; column++)
            {
                var field = fields.Next();
                if (!_isValue[column] || row.Kinds[column] != FieldKind.Number) continue;
                if (field.IndexOfAny(".,"u8) is >= 0 and var at && !NumberText.MayGroupThousands(field)) return field[at];
            }
        }
        return _file.Separator == ',' || _file.IsWorkbook ? (byte)'.' : NoMark;
    }

    private InputException Ragged(ReadOnlySpan<byte> line, long number)
    {
        var row = new SampleRow(new(line.ToArray(), number), _file.Separator);
        return row.HasOpenQuote ? OpenQuote(_file.Path, number) : InputFile.Fault(
            _file.Path, number,
            $"the row has {Math.Min(row.Kinds.Length, Math.Max(row.Filled, _layout.Width)):N0} fields, but the table has "
            + $"{_layout.Width:N0} columns. Make all rows equally long, and quote names that hold the separator. "
            + "If this is the last line, the file may be truncated.");
    }

    private InputException Unheaded(long number, int column) =>
        Fault(number, column, "this column has no heading and was empty so far. Name and fill it, or remove it.");

    private InputException Fault(long number, int column, string message)
    {
        var heading = _layout.Headings is { } headings ? $" {InputFile.Quote(headings[column])}" : "";
        return new($"{_file.Path}, line {number}, column {column + 1}{heading}: {message}");
    }

    [GeneratedRegex(
        @"^((grand )?totals?|sum|(__|N_)(no_?feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique"
        + "|unmapped|multimapping)|no_feature|alignment_not_unique|too_low_aQual|not_aligned)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
