using ScClust.Formats.Inputs;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Tables;

/// <summary>A table of numbers as cells and genes. Opening it is one pass over the file, for the names of its rows.</summary>
internal sealed class TableSource(
    NumericTable table, TableScan scan, bool cellsInRows, int[] rowMap, bool allowMissing) : CountSource
{
    public static CountSource Open(string path, InputOptions options) =>
        TextBlockReader.BlamingDamage(path, () => Read(path, options));

    public override void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        TextBlockReader.BlamingDamage(
            table.File.Path,
            () => EntryChunks.Build(
                Entries(options.Threads), scan.NonZeros, Layout, rowMap, options, sink, progress, cancellation),
            cancellation);
    }

    private static TableSource Read(string path, InputOptions options)
    {
        var notes = new List<string>();
        var table = new NumericTable(path, options, notes);
        var scan = new TableScan(table, options);
        table.Decoder.Note(notes);
        if (scan.Summaries.Count > 0) notes.Add($"Rows that only sum up were left out: {List(scan.Summaries.Values)}.");

        var names = table.Columns.Names;
        var rowNames = names < 0 ? null : Annotation(names);
        var others = Array.FindAll(table.Columns.Annotations, column => column != names);
        RefuseLongForm(path, table, rowNames, others.Length);
        string[] headings = [names < 0 ? "" : table.Layout.Headings?[names] ?? "", .. others.Select(Heading)];
        var inRows = Orientation.CellsInRows(path, rowNames ?? [], table.ColumnNames ?? [], headings, options, notes);
        if (rowNames is null) notes.Add("No column names the rows, so they are numbered from 1.");
        if (table.ColumnNames is null) notes.Add("The table has no header, so its columns are numbered from 1.");
        rowNames ??= Numbers(scan.Rows);
        var columnNames = table.ColumnNames ?? Numbers(table.Width);
        var (cells, genes) = inRows ? (rowNames, columnNames) : (columnNames, rowNames);
        if (genes.Length > MaxGenes)
            throw new InputException($"{path}: {genes.Length:N0} genes are over the limit of {MaxGenes:N0}. Check --cells-in.");

        NoteOddCells(cells, notes);
        var symbols = inRows ? null : Take(heading => NameClues.SymbolHeading().IsMatch(heading));
        var types = inRows ? null : Take(heading => heading.ToLowerInvariant() is "feature_type" or "feature_types");
        if (others.Length > 0)
            notes.Add(
                $"Columns that are not values were {(inRows ? "kept as metadata" : "left out")}: "
                + $"{List(others.Select(Heading))}.");

        // Rows are numbered without the summaries from here on.
        var incomplete = inRows
            ? scan.ColumnsWithMissing
            : [.. scan.RowsWithMissing.Select(row => row - scan.Summaries.Keys.Count(other => other < row))];
        var skipped = MissingValues.Settle(scan.Missing, incomplete, options, notes);
        var features = FeatureSelection.Select(path, genes, symbols, types, genomes: null, options, notes, skipped);
        return new(table, scan, inRows, features.RowMap, options.Na != NaOption.Refuse)
        {
            Format = $"{table.File.Description}, cells in {(inRows ? "rows" : "columns")}",
            Files = [path],
            CellNames = RepeatedNames.MakeCellsUnique(cells, notes),
            GeneIds = features.Ids,
            GeneSymbols = features.Symbols,
            FeatureTypes = features.Types,
            Values = scan.Resolve(inRows, options, notes),
            Metadata = inRows
                ? Array.ConvertAll(others, column => CellTable.TextColumn(Heading(column), Annotation(column)))
                : [],
            MostlyEmpty = EmptyDroplets.Dominate(cells.Length, genes.Length, scan.NonZeros, notes),
            Notes = [.. notes],
        };

        string Heading(int column) => table.Layout.Headings?[column] is { Length: > 0 } heading ? heading : $"column{column + 1}";

        string[] Annotation(int column) => [.. scan.Annotation(column).Where((_, row) => !scan.Summaries.ContainsKey(row))];

        string[]? Take(Func<string, bool> matches)
        {
            if (Array.FindIndex(others, column => matches(Heading(column))) is not (>= 0 and var found)) return null;
            var texts = Annotation(others[found]);
            others = [.. others[..found], .. others[(found + 1)..]];
            return Array.ConvertAll(texts, text => NumberText.IsMissing(text) ? "" : text);
        }
    }

    private static void RefuseLongForm(string path, NumericTable table, string[]? names, int annotations)
    {
        if (table.Width > 1 || annotations == 0 || names is null || 3 * names.Distinct().Count() > 2 * names.Length) return;
        throw new InputException(
            $"{path}: this looks like a long table, with a row for each pair of gene and cell. Spread it into a matrix, as "
            + "pandas' pivot or tidyr's pivot_wider does.");
    }

    // Such as a column of means beside the barcodes, under a heading that is not known as an annotation's.
    private static void NoteOddCells(string[] cells, List<string> notes)
    {
        const int MostOdd = 8;
        var odd = cells.Where(cell => !NameClues.Cell().IsMatch(cell)).Take(MostOdd + 1).ToList();
        if (odd.Count is > 0 and <= MostOdd && 2 * odd.Count < cells.Length)
            notes.Add($"Read as cells, though not named like the rest: {List(odd)}. Remove any that is not a cell.");
    }

    private static string[] Numbers(int count) => [.. Enumerable.Range(1, count).Select(number => $"{number}")];

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(8).Select(InputFile.Quote)) + (names.Skip(8).Any() ? " and others" : "");

    private IEnumerable<EntryBatch> Entries(int threads)
    {
        var batch = new EntryBatch();
        int row = 0, kept = 0;
        foreach (var block in table.Rows(Values, allowMissing, threads))
        {
            if (row + block.Rows > scan.Rows) throw Changed();
            batch.Reset(block.Rows * table.Width);
            for (var i = 0; i < block.Rows; i++)
                if (!scan.Summaries.ContainsKey(row++)) Add(batch, kept++, block.Values.AsSpan(i * table.Width, table.Width));
            yield return batch;
        }
        if (row < scan.Rows) throw Changed();

        InputException Changed() => new($"{table.File.Path}: the file changed while it was read. Try again once it is complete.");
    }

    private void Add(EntryBatch batch, int row, ReadOnlySpan<double> values)
    {
        var (across, along) = cellsInRows ? (batch.Rows, batch.Cells) : (batch.Cells, batch.Rows);
        var (kept, count) = (batch.Values, batch.Count);
        for (var column = 0; column < values.Length; column++)
        {
            // Every value is written and only one that is neither 0 nor missing is kept, as a branch could not be predicted.
            (across[count], kept[count]) = (column, values[column]);
            count += Math.Abs(values[column]) > 0 ? 1 : 0;
        }
        along.AsSpan(batch.Count..count).Fill(row);
        batch.Count = count;
    }
}
