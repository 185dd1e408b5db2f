using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>What one pass over a table of numbers finds, before it is known which way round the table is.</summary>
internal sealed class TableScan
{
    private readonly NumericTable _table;
    private readonly List<string>[] _annotations;
    private readonly List<double> _rowTotals = [];
    private readonly double[] _columnTotals;
    private readonly ValueSurvey _survey = new();
    private readonly int _names;
    private long _parsedRows, _nonZeros;

    public TableScan(NumericTable table, InputOptions options)
    {
        (_table, _columnTotals) = (table, new double[table.Width]);
        _annotations = Array.ConvertAll(table.Columns.Annotations, _ => new List<string>());
        _names = Array.IndexOf(table.Columns.Annotations, table.Columns.Names);
        table.Scan(WantsValues, allowMissing: options.Na != NaOption.Refuse, Add);
        if (Rows == Summaries.Count) throw TableLayout.NoNumbers(table.File.Path);

        // Parsing is most of the cost, so it stops once more values cannot change what is decided here. A table so sparse
        // that it may be empty droplets is counted to its end.
        bool WantsValues() => options.Na != NaOption.Refuse || 50 * _nonZeros < _parsedRows * table.Width
            || !(options.Values == ValuesOption.Auto ? _survey.IsSettled : _survey.IsFull);
    }

    /// <summary>All rows, summaries included.</summary>
    public int Rows { get; private set; }

    /// <summary>The names of rows of totals and the like, by row.</summary>
    public Dictionary<int, string> Summaries { get; } = [];

    public HashSet<int> RowsWithMissing { get; } = [];

    public HashSet<int> ColumnsWithMissing { get; } = [];

    public long Missing { get; private set; }

    /// <summary>An estimate from the rows that were parsed.</summary>
    public long NonZeros => (long)((double)_nonZeros / Math.Max(1, _parsedRows) * Rows);

    /// <summary>The texts in one of the annotation columns, for every row.</summary>
    public string[] Annotation(int column) => [.. _annotations[Array.IndexOf(_table.Columns.Annotations, column)]];

    public ValueKind Resolve(bool cellsInRows, InputOptions options, List<string> notes)
    {
        if (cellsInRows) _rowTotals.ForEach(_survey.AddTotal);
        else if (_parsedRows == Rows - Summaries.Count) Array.ForEach(_columnTotals, _survey.AddTotal);
        return _survey.Resolve(options, notes);
    }

    private void Add(long line, ReadOnlySpan<string> annotations, ReadOnlySpan<double> values)
    {
        var (row, path) = (Rows++, _table.File.Path);
        if (Rows > CountSource.MaxCells)
            throw InputFile.Fault(path, line, $"the table has over {CountSource.MaxCells:N0} rows, the limit. Split it.");
        for (var i = 0; i < annotations.Length; i++) _annotations[i].Add(annotations[i]);
        if (_names >= 0 && annotations[_names].Length == 0)
            throw InputFile.Fault(
                path, line, $"the row has no name in column {_table.Columns.Names + 1}. Name it, or remove it.");
        if (_names >= 0 && RowParser.IsSummary(annotations[_names])) Summaries[row] = annotations[_names];
        else if (!values.IsEmpty) AddValues(row, values);
    }

    private void AddValues(int row, ReadOnlySpan<double> values)
    {
        _survey.Add(values);
        _parsedRows++;
        double total = 0;
        for (var column = 0; column < values.Length; column++)
        {
            if (values[column] == 0) continue;
            if (double.IsNaN(values[column]))
            {
                Missing++;
                RowsWithMissing.Add(row);
                ColumnsWithMissing.Add(column);
                continue;
            }
            _nonZeros++;
            total += values[column];
            _columnTotals[column] += values[column];
        }
        if (_rowTotals.Count < ValueSurvey.Enough) _rowTotals.Add(total);
    }
}
