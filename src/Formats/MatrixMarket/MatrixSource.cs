using System.Text.RegularExpressions;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;
using static ScClust.Formats.Inputs.FeatureSelection;

namespace ScClust.Formats.MatrixMarket;

/// <summary>A Matrix Market file with its lists of features and barcodes, either way round.</summary>
internal sealed partial class MatrixSource(MatrixFile matrix, int[] rowMap) : CountSource
{
    public static CountSource? TryOpen(string path, InputOptions options)
    {
        if (!MatrixFolders.IsMatrixName(path) && !TextBlockReader.Peek(path, 14).AsSpan().SequenceEqual("%%MatrixMarket"u8))
            return null;
        var notes = new List<string>();
        var header = MatrixHeader.Read(path);
        var files = MatrixFiles.Beside(path, notes);
        var features = NameTable.Read(files.Features, header, notes);
        var barcodes = NameTable.Read(files.Barcodes, header, notes);
        var usaGenes = UsaLayout.Genes(files, header, features);
        if (usaGenes is null) options.RefuseLayer(path);
        var parts = usaGenes is null ? [true] : UsaLayout.Parts(path, options, notes);
        features = usaGenes ?? features;
        var inRows = CellsInRows(files, header, features.Lines * parts.Length, barcodes.Lines, options, notes);
        header = header with { CellsInRows = inRows };
        CheckColumns(files.Features, features);
        if (barcodes.Columns.Length > 1)
            notes.Add($"{Path.GetFileName(files.Barcodes)} has several columns. The first names the cells.");
        if (header.Field == MatrixField.Pattern) notes.Add("The matrix is a pattern without values. Each entry counts as 1.");

        var survey = new MatrixSurvey(path, header, options);
        var ids = features.Columns[0];
        var skipped = MissingValues.Settle(
            survey.Missing, [.. survey.RowsWithMissing.Select(row => row % ids.Length)], options, notes);
        var symbols = files.Symbols is null
            ? features.Columns.ElementAtOrDefault(1)
            : Symbols(files.Symbols, header, ids.Length, notes);
        var genomes = options.Genome is null ? null : Genomes(path, ids);
        var rows = Select(files.Features, ids, symbols, features.Columns.ElementAtOrDefault(2), genomes, options, notes, skipped);
        var values = survey.Values.Resolve(options, notes);
        int[] rowMap = [.. parts.SelectMany(wanted => rows.RowMap.Select(row => wanted ? row : -1))];
        return new MatrixSource(new(path, header, values, options.Na == NaOption.Refuse ? null : 0), rowMap)
        {
            Format = $"{files.Description}, cells in {(inRows ? "rows" : "columns")}",
            Files = [path, files.Features, files.Barcodes, .. files.Symbols is null ? [] : new[] { files.Symbols }],
            CellNames = RepeatedNames.MakeCellsUnique(barcodes.Columns[0], notes),
            GeneIds = rows.Ids,
            GeneSymbols = rows.Symbols,
            FeatureTypes = rows.Types,
            Values = values,
            MostlyEmpty = EmptyDroplets.Dominate(header.Cells, ids.Length, header.Entries, notes),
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

    /// <summary>The lengths of the lists tell; for a square matrix, the user or the habit of its program.</summary>
    private static bool CellsInRows(
        MatrixFiles files, MatrixHeader header, long features, long barcodes, InputOptions options, List<string> notes)
    {
        if (features > MaxGenes)
            throw new InputException($"{files.Features}: there are over {MaxGenes:N0} features, the limit. Keep fewer.");
        var usual = options.CellsIn == CellsIn.Auto ? files.IsAlevin || files.IsKallisto : options.CellsIn == CellsIn.Rows;
        var (genes, cells) = usual ? (header.Columns, header.Rows) : (header.Rows, header.Columns);
        var (cellAxis, geneAxis) = usual ? ("rows", "columns") : ("columns", "rows");
        if (features == genes && barcodes == cells)
        {
            if (genes == cells && options.CellsIn == CellsIn.Auto)
                notes.Add(
                    $"The matrix is square. Cells are taken to be in {cellAxis}, as is usual; if not, add "
                    + $"--cells-in {geneAxis}.");
            return usual;
        }
        if (features == cells && barcodes == genes)
        {
            return options.CellsIn == CellsIn.Auto ? !usual : throw InputFile.Fault(
                files.Matrix, header.SizeLine, $"the barcodes match the {geneAxis}, not the {cellAxis}. Leave out --cells-in.");
        }

        var (path, found, expected, axis) = features != genes
            ? (files.Features, features, genes, geneAxis)
            : (files.Barcodes, barcodes, cells, cellAxis);
        var remedy = found == expected + 1
            ? "If its first line is a header, remove it; otherwise take all three files from one sample."
            : "Take all three files, whole, from one sample.";
        throw new InputException(
            $"{path}: the file has {found:N0} names, but line {header.SizeLine} of {Path.GetFileName(files.Matrix)} "
            + $"gives {expected:N0} {axis}. {remedy}");
    }

    private static string[] Symbols(string path, MatrixHeader header, int genes, List<string> notes)
    {
        var symbols = NameTable.Read(path, header, notes);
        return symbols.Lines == genes
            ? symbols.Columns[0]
            : throw new InputException(
                $"{path}: the file has {symbols.Lines:N0} names for {genes:N0} genes. Correct or remove it.");
    }

    // Cell Ranger puts the genome before each id, or in version 2 names the folder after it.
    private static string[] Genomes(string path, string[] ids)
    {
        var genomes = Array.ConvertAll(ids, id => GenomePrefix().Match(id).Groups[1].Value);
        var folder = new FileInfo(path).Directory!;
        if (folder.Parent?.Name.Contains("_matrices", StringComparison.Ordinal) == true) Array.Fill(genomes, folder.Name);
        return genomes;
    }

    [GeneratedRegex("^(.+?)_+ENS")]
    private static partial Regex GenomePrefix();

    // Each of these would otherwise pass with the wrong symbols or the wrong rows.
    private static void CheckColumns(string path, NameTable features)
    {
        if (features.Columns.Take(2).Any(column => Array.Exists(column, IsGene)))
            throw new InputException($"{path}: \"{GeneType}\" is not in column 3. Order the columns as id, symbol, type.");
        if (features.Columns is [var ids, _, var types, ..] && Array.IndexOf(types, "") is >= 0 and var row && types.Any(IsGene))
            throw new InputException($"{path}: {InputFile.Quote(ids[row])} has no type in column 3. Give every feature one.");
        if (features.Columns.Length == 1 && ",;| ".Any(separator => features.Columns[0].All(line => line.Contains(separator))))
        {
            throw new InputException(
                $"{path}: lines such as {InputFile.Quote(features.Columns[0][0])} seem to hold several columns, "
                + "but no tab. Separate the columns with tabs.");
        }
    }
}
