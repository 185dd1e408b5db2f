using ScClust.Formats.Inputs;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;
using static ScClust.Formats.Inputs.FeatureSelection;

namespace ScClust.Formats.MatrixMarket;

/// <summary>A Matrix Market folder as Cell Ranger writes it: features in rows, barcodes in columns.</summary>
internal sealed class TenXSource(MatrixFile matrix, int[] rowMap) : CountSource
{
    public static CountSource? TryOpen(string path, InputOptions options)
    {
        var notes = new List<string>();
        if (TenXFiles.Find(path, notes) is not { } files) return null;

        var header = MatrixHeader.Read(files.Matrix);
        var features = NameTable.Read(files.Features, keepColumns: 3, header.Rows);
        var barcodes = NameTable.Read(files.Barcodes, keepColumns: 1, header.Columns);
        CheckSizes(files, header, features.Lines, barcodes.Lines);
        CheckColumns(files.Features, features);
        if (barcodes.Width > 1) notes.Add($"{Path.GetFileName(files.Barcodes)} has several columns. The first names the cells.");
        if (header.Field == MatrixField.Pattern) notes.Add("The matrix is a pattern without values. Each entry counts as 1.");

        options.RefuseLayer(path);
        var rows = Select(
            files.Features, features.Columns[0], features.Columns.ElementAtOrDefault(1), features.Columns.ElementAtOrDefault(2),
            genomes: null, options, notes);
        var survey = new ValueSurvey();
        var sample = new MatrixFile(files.Matrix, header, ValueKind.Features).Entries(threads: 1, default).Take(1);
        TextBlockReader.BlamingDamage(files.Matrix, () =>
        {
            foreach (var batch in sample) survey.Add(batch.Values.AsSpan(0, batch.Count));
        }, default);
        var values = survey.Resolve(options, notes);
        var version = Path.GetFileName(files.Features).Contains("genes.tsv", StringComparison.Ordinal) ? 2 : 3;
        return new TenXSource(new(files.Matrix, header, values), rows.RowMap)
        {
            Format = $"10x Matrix Market folder (v{version}, {header.Field.ToString().ToLowerInvariant()})",
            Files = [files.Matrix, files.Features, files.Barcodes],
            CellNames = RepeatedNames.MakeCellsUnique(barcodes.Columns[0], notes),
            GeneIds = rows.Ids,
            GeneSymbols = rows.Symbols,
            FeatureTypes = rows.Types,
            Values = values,
            MostlyEmpty = EmptyDroplets.Dominate(header.Columns, header.Rows, header.Entries, notes),
            Notes = [.. notes],
        };
    }

    public override void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        TextBlockReader.BlamingDamage(matrix.Path, Read, cancellation);

        void Read()
        {
            try
            {
                var entries = matrix.Entries(options.Threads, cancellation);
                EntryChunks.Build(entries, matrix.Header.Entries, Layout, rowMap, options, sink, progress, cancellation);
            }
            catch (RepeatedEntryException repeated)
            {
                throw matrix.RepeatedEntry(repeated.Cell, cancellation);
            }
        }
    }

    private static void CheckSizes(TenXFiles files, MatrixHeader header, long features, long barcodes)
    {
        if (features == header.Rows && barcodes == header.Columns) return;
        if (features == header.Columns && barcodes == header.Rows)
        {
            throw InputFile.Fault(
                files.Matrix, header.SizeLine,
                $"the matrix looks transposed: its {header.Rows:N0} rows match the barcodes and its {header.Columns:N0} columns "
                + "the features. Export it with genes in rows and cells in columns.");
        }

        var (path, found, expected, axis) = features != header.Rows
            ? (files.Features, features, header.Rows, "rows")
            : (files.Barcodes, barcodes, header.Columns, "columns");
        var remedy = found == expected + 1
            ? "If its first line is a header, remove it; otherwise take all three files from one sample."
            : "Take all three files, whole, from one sample.";
        throw new InputException(
            $"{path}: the file has {found:N0} names, but line {header.SizeLine} of {Path.GetFileName(files.Matrix)} "
            + $"gives {expected:N0} {axis}. {remedy}");
    }

    // Each of these would otherwise pass with the wrong symbols or the wrong rows.
    private static void CheckColumns(string path, NameTable features)
    {
        if (features.Columns.Take(2).Any(column => Array.Exists(column, IsGene)))
            throw new InputException($"{path}: \"{GeneType}\" is not in column 3. Order the columns as id, symbol, type.");
        if (features.Columns is [var ids, _, var types] && Array.IndexOf(types, "") is >= 0 and var row && types.Any(IsGene))
            throw new InputException($"{path}: {InputFile.Quote(ids[row])} has no type in column 3. Give every feature one.");
        if (features.Width == 1 && ",;| ".Any(separator => features.Columns[0].All(line => line.Contains(separator))))
        {
            throw new InputException(
                $"{path}: lines such as {InputFile.Quote(features.Columns[0][0])} seem to hold several columns, "
                + "but no tab. Separate the columns with tabs.");
        }
    }
}
