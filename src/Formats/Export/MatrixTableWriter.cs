using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Export;

/// <summary>
/// Writes a matrix as a table with a row for each cell, the way round that streams, and gene symbols as its header.
/// </summary>
internal static class MatrixTableWriter
{
    /// <summary>Whether the name ends in .tsv, .txt or .csv, with or without .gz.</summary>
    public static bool IsTableName(string path) => Ending(path) is ".tsv" or ".txt" or ".csv";

    /// <summary>Writes the whole file or nothing, and returns any warning. Its name chooses the separator and gzip.</summary>
    public static string? Write(string path, MatrixNames names, IEnumerable<PackedColumns> chunks, bool force)
    {
        var gzip = path != MatrixFolders.WithoutGz(path);
        SingleFile.Publish(path, force, file =>
        {
            var body = MatrixFolderWriter.Body(file, gzip);
            using (gzip ? body : null) Write(body, Ending(path) == ".csv" ? ',' : '\t', names, chunks);
        });
        return TextField.FormulaWarning(Path.GetFileName(path), names.GeneSymbols.Concat(names.Cells));
    }

    /// <summary>A tab-separated file for a result folder.</summary>
    public static ResultFile File(string name, MatrixNames names, IEnumerable<PackedColumns> chunks, List<string> warnings)
    {
        if (TextField.FormulaWarning(name, names.GeneSymbols.Concat(names.Cells)) is { } formulas) warnings.Add(formulas);
        return new(name, stream => Write(stream, '\t', names, chunks));
    }

    private static string Ending(string path) => Path.GetExtension(MatrixFolders.WithoutGz(path)).ToLowerInvariant();

    private static void Write(Stream stream, char separator, MatrixNames names, IEnumerable<PackedColumns> chunks)
    {
        var text = new NumberBuffer(stream);
        var last = names.GeneSymbols.Length - 1;
        text.Add("cell", separator);
        for (var gene = 0; gene <= last; gene++)
            text.Add(TextField.Write(names.GeneSymbols[gene], separator), gene == last ? '\n' : separator);
        foreach (var (chunk, firstCell) in names.Placed(chunks))
        {
            var reader = chunk.AsMatrix().Read(Axis.Columns);
            for (var cell = 0; cell < chunk.Columns; cell++)
            {
                var name = TextField.Write(names.Cells[firstCell + cell], separator);
                // Unquoted, the row would pass for a comment.
                text.Add(name.StartsWith('#') ? $"\"{name}\"" : name, separator);
                var column = reader.Sparse(cell);
                for (int gene = 0, i = 0; gene <= last; gene++)
                    text.Add(
                        i < column.Count && column.Indices[i] == gene ? column.Values[i++] : 0, gene == last ? '\n' : separator);
            }
        }
        text.Flush();
    }
}
