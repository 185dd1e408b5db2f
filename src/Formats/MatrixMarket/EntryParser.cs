using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.MatrixMarket;

/// <summary>Parses and checks the entry lines of a Matrix Market file. Any number of threads may share one.</summary>
/// <param name="path">For messages.</param>
/// <param name="header">Of that file.</param>
/// <param name="kind">Says which values are allowed.</param>
/// <param name="missing">What stands in for NA; null to refuse it.</param>
internal sealed class EntryParser(string path, MatrixHeader header, ValueKind kind, double? missing)
{
    /// <summary>Fills the batch with the block's entries.</summary>
    public void Parse(TextBlock block, EntryBatch batch)
    {
        batch.Reset(block.Lines);
        for (int position = 0, skipped = 0; position < block.Length;)
        {
            if (header.Field != MatrixField.Pattern && block.FirstLine + skipped > header.SizeLine)
                position = ParsePlainLines(block, position, batch);
            if (position == block.Length) break;

            var number = block.FirstLine + skipped + batch.Count;
            if (TryParseLine(block.TakeLine(ref position), number, out var row, out var cell, out var value))
                (batch.Rows[batch.Count], batch.Cells[batch.Count], batch.Values[batch.Count++]) = (row, cell, value);
            else
                skipped++;
        }
    }

    /// <summary>The general path, which words every fault. False for a header line, a comment or a blank line.</summary>
    public bool TryParseLine(ReadOnlySpan<byte> line, long number, out int row, out int cell, out double value)
    {
        (row, cell, value) = (0, 0, 1);
        var rest = SkipBlanks(line);
        if (number <= header.SizeLine || rest.IsEmpty || rest[0] == '%') return false;

        var hasValue = header.Field != MatrixField.Pattern;
        if (!TryTakeNumber(ref rest, out var rowNumber) || !TryTakeNumber(ref rest, out var cellNumber)
            || (hasValue && !TryTakeNumber(ref rest, out value)) || !rest.IsEmpty)
        {
            var indices = header.CellsInRows ? "cell, gene" : "gene, cell";
            var expected = hasValue ? $"three numbers ({indices}, value)" : $"two numbers ({indices})";
            throw Fault(number, line, $"is not {expected}. Correct the line, or export the file again.");
        }

        if (header.CellsInRows) (rowNumber, cellNumber) = (cellNumber, rowNumber);
        row = Index(rowNumber, header.Genes, "gene", line, number);
        cell = Index(cellNumber, header.Cells, "cell", line, number);
        if (double.IsNaN(value))
        {
            value = missing ?? throw Fault(number, line, $"has a missing value. {InputOptions.NaRemedy}");
            return true;
        }
        if (kind.Problem(value) is { } problem) throw Fault(number, line, $"has {problem}");
        if (header.Field == MatrixField.Integer && !double.IsInteger(value))
            throw Fault(number, line, "has a fraction, but the banner says \"integer\". If it is meant, write \"real\".");
        return true;
    }

    /// <summary>
    /// The fast path: takes lines of three in-range numbers of one to eight digits with single spaces, and returns the position
    /// of the first other line. One vector comparison finds a line's three separators.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe int ParsePlainLines(TextBlock block, int position, EntryBatch batch)
    {
        uint rowCount = (uint)header.Rows, cellCount = (uint)header.Columns;
        nint count = batch.Count;
        ulong cellDigits = 0;
        uint cell = 0;
        fixed (byte* text = block.Buffer)
        // Named for the usual orientation: the first index of a line goes to rows.
        fixed (int* rows = header.CellsInRows ? batch.Cells : batch.Rows, cells = header.CellsInRows ? batch.Rows : batch.Cells)
        fixed (double* values = batch.Values)
        {
            byte* line = text + position, end = text + block.Length;
            while (line < end)
            {
                var separators = NonDigits(line);
                var first = (nuint)BitOperations.TrailingZeroCount(separators);
                var second = (nuint)BitOperations.TrailingZeroCount(separators &= separators - 1);
                var third = (nuint)BitOperations.TrailingZeroCount(separators & (separators - 1));

                // Eight less each length, which wraps round for a longer field and is 8 for an empty one.
                nuint rowGap = 8 - first, cellGap = 9 + first - second, valueGap = 9 + second - third;
                if ((rowGap | cellGap | valueGap) > 7 || line[first] != ' ' || line[second] != ' ') break;
                if (line[third] != '\n' && (line[third] != '\r' || line[++third] != '\n')) break;

                // Most lines repeat the cell of the line before, and most counts have one digit.
                var row = Value(Digits(line, rowGap)) - 1;
                var digits = Digits(line + first + 1, cellGap);
                if (digits != cellDigits) (cellDigits, cell) = (digits, Value(digits) - 1);
                if (row >= rowCount || cell >= cellCount) break;
                rows[count] = (int)row;
                cells[count] = (int)cell;
                values[count++] = valueGap == 7 ? line[second + 1] - '0' : (int)Value(Digits(line + second + 1, valueGap));
                line += third + 1;
            }
            batch.Count = (int)count;
            return (int)(line - text);
        }
    }

    /// <summary>A bit for each of the next 32 bytes that is not a digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe ulong NonDigits(byte* text)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            var offsets = Vector256.Load(text) - Vector256.Create((byte)'0');
            return Vector256.GreaterThan(offsets, Vector256.Create((byte)9)).ExtractMostSignificantBits();
        }
        Vector128<byte> zero = Vector128.Create((byte)'0'), nine = Vector128.Create((byte)9);
        return Vector128.GreaterThan(Vector128.Load(text) - zero, nine).ExtractMostSignificantBits()
            | (Vector128.GreaterThan(Vector128.Load(text + 16) - zero, nine).ExtractMostSignificantBits() << 16);
    }

    /// <summary>The next 8 - <paramref name="gap"/> digits at the top of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe ulong Digits(byte* text, nuint gap) =>
        BinaryPrimitives.ReadUInt64LittleEndian(new(text, sizeof(ulong))) << (int)(8 * gap);

    /// <summary>The number in a word of digits: neighbours merge into pairs, fours and then all eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Value(ulong word)
    {
        word = ((word & 0x0F0F0F0F0F0F0F0F) * ((10 << 8) + 1)) >> 8;
        word = ((word & 0x00FF00FF00FF00FF) * ((100 << 16) + 1)) >> 16;
        return (uint)(((word & 0x0000FFFF0000FFFF) * ((10000UL << 32) + 1)) >> 32);
    }

    private static bool TryTakeNumber(ref ReadOnlySpan<byte> rest, out double number)
    {
        // Whole numbers first, as their parser is several times faster.
        if (Utf8Parser.TryParse(rest, out uint whole, out var length) && EndsField(rest, length))
        {
            number = whole;
        }
        else if (!Utf8Parser.TryParse(rest, out number, out length) || !EndsField(rest, length))
        {
            // As R and NumPy spell values that are not finite.
            length = rest.IndexOfAny(" \t"u8) is >= 0 and var blank ? blank : rest.Length;
            var word = rest[..length].TrimStart("+-"u8);
            number = Ascii.EqualsIgnoreCase(word, "inf"u8) ? double.PositiveInfinity : double.NaN;
            if (double.IsNaN(number) && !Ascii.EqualsIgnoreCase(word, "nan"u8) && !word.SequenceEqual("NA"u8))
                return false;
        }
        rest = SkipBlanks(rest[length..]);
        return true;
    }

    private static bool EndsField(ReadOnlySpan<byte> text, int at) => at == text.Length || text[at] is (byte)' ' or (byte)'\t';

    private static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> text)
    {
        while (text is [(byte)' ' or (byte)'\t', ..]) text = text[1..];
        return text;
    }

    // R writes the index 100000 as 1e+05, so indices are read as reals.
    private int Index(double index, int count, string what, ReadOnlySpan<byte> line, long number)
    {
        if (index >= 1 && index <= count && double.IsInteger(index)) return (int)index - 1;
        var remedy = index == 0 ? "Matrix Market counts from 1: add 1 to every index." : InputFile.FetchAgain;
        throw Fault(number, line, $"has a {what} index outside the header's range of 1 to {count}. {remedy}");
    }

    private InputException Fault(long number, ReadOnlySpan<byte> line, string message) =>
        InputFile.Fault(path, number, $"{InputFile.Quote(line)} {message}");
}
