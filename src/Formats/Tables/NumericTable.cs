using System.Buffers;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Successive rows of a table, one after the other in <c>Values</c>. They last until the next are asked for.</summary>
internal readonly record struct RowBlock(double[] Values, int Rows);

/// <summary>A table of numbers in any dialect, as rows and columns. It knows nothing of cells and genes.</summary>
internal sealed class NumericTable
{
    // Parsed rows take up to eight times the room of their text.
    private const int BlocksAhead = 8;

    private readonly RowParser _parser;

    /// <summary>Reads the first lines and works out the dialect.</summary>
    public NumericTable(string path, InputOptions options, List<string> notes)
    {
        File = new(path, options.Layer, Fitness, notes);
        if (!File.IsWorkbook) options.RefuseLayer(path);
        Decoder = new(path);
        Layout = TableLayout.Find(File, Decoder, notes);
        Columns = TableColumns.Find(path, Layout, options.Values is not (ValuesOption.Features or ValuesOption.Distances));
        _parser = new(File, Layout, Columns);
        if (_parser.HasDecimalCommas) notes.Add("Commas in numbers were read as decimal marks.");

        if (Layout.Headings is not { } headings) return;
        ColumnNames = Array.ConvertAll(Columns.Values, column => headings[column]);
        if (Array.IndexOf(ColumnNames, "") is >= 0 and var unnamed)
        {
            throw InputFile.Fault(
                path, Layout.FirstLine - 1,
                $"column {Columns.Values[unnamed] + 1} has no heading. Name every column, in a header of one line.");
        }
    }

    /// <summary>Takes a row's number in the file, its annotations, and its values if they were wanted.</summary>
    public delegate void RowVisitor(long line, ReadOnlySpan<string> annotations, ReadOnlySpan<double> values);

    public TableFile File { get; }

    public TableLayout Layout { get; }

    public TableColumns Columns { get; }

    public NameDecoder Decoder { get; }

    /// <summary>One for each value of a row; null without a header.</summary>
    public string[]? ColumnNames { get; }

    public int Width => Columns.Values.Length;

    /// <summary>Visits every row in order. Its values are parsed while they are wanted, and are empty after that.</summary>
    public void Scan(Func<bool> wantsValues, bool allowMissing, RowVisitor visit)
    {
        var annotations = new string[Columns.Annotations.Length];
        var values = new double[Width];
        using var reader = File.Open();
        reader.VisitLines((line, number) =>
        {
            if (!_parser.IsRow(line, number)) return true;
            _parser.ReadAnnotations(line, number, Decoder, annotations);
            var wanted = wantsValues();
            if (wanted) _parser.ReadValues(line, number, ValueKind.Features, allowMissing, values);
            visit(number, annotations, wanted ? values : []);
            return true;
        });
    }

    /// <summary>Streams the values of every row, anew at each enumeration. A missing one is NaN, or refused.</summary>
    public IEnumerable<RowBlock> Rows(ValueKind kind, bool allowMissing, int threads)
    {
        using var reader = File.Open();
        foreach (var block in BlockPipeline.Parse(reader, threads, Parse, BlocksAhead))
        {
            yield return block;
            ArrayPool<double>.Shared.Return(block.Values);
        }

        RowBlock Parse(TextBlock block)
        {
            // A value takes a byte at least, so short lines cannot claim much before they are refused.
            var values = ArrayPool<double>.Shared.Rent((int)Math.Min((long)block.Lines * Width, block.Length + Width));
            var rows = 0;
            for (int position = 0, i = 0; i < block.Lines; i++)
            {
                var line = block.TakeLine(ref position);
                if (_parser.IsRow(line, block.FirstLine + i))
                    _parser.ReadValues(line, block.FirstLine + i, kind, allowMissing, values.AsSpan(rows++ * Width, Width));
            }
            return new(values, rows);
        }
    }

    /// <summary>The right separator lays bare the most numbers.</summary>
    private static long Fitness(TableLine[] lines, byte separator) => lines
        .Where(line => line.Text.Contains(separator))
        .Sum(line => NumberText.Kinds(line.Text, separator).LongCount(kind => kind is FieldKind.Number or FieldKind.Missing));
}
