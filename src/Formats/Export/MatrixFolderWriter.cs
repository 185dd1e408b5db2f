using System.Globalization;
using System.IO.Compression;
using System.Text;
using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Export;

/// <summary>Writes a matrix as Cell Ranger 3 does, a chunk at a time.</summary>
internal static class MatrixFolderWriter
{
    public const string Matrix = "matrix.mtx", Features = "features.tsv", Barcodes = "barcodes.tsv";

    /// <summary>Every name that a 10x folder may use, so that files of two samples cannot end up side by side.</summary>
    public static readonly string[] AllNames =
        [.. new[] { Matrix, Features, "genes.tsv", Barcodes }.SelectMany(name => new[] { name + ".gz", name })];

    /// <summary>Publishes all three files or none. The chunks hold all cells, in order, and are enumerated once.</summary>
    public static void Write(string path, MatrixNames names, IEnumerable<PackedColumns> chunks, bool gzip, bool force)
    {
        var files = Files(names, chunks, gzip);
        using var folder = ResultFolder.Open(path, AllNames, force, mark: files[0].Name);
        folder.Publish(files);
    }

    /// <summary>The three files, the matrix first.</summary>
    public static ResultFile[] Files(MatrixNames names, IEnumerable<PackedColumns> chunks, bool gzip)
    {
        var ending = gzip ? ".gz" : "";
        if (names.Cells.Concat(names.GeneIds).Concat(names.GeneSymbols)
            .FirstOrDefault(name => name.AsSpan().ContainsAny('\r', '\n')) is { } broken)
            throw new InputException($"{InputFile.Quote(broken)} holds a line break, which a 10x folder cannot. Rename it.");
        var features = names.GeneIds.Select(
            (id, gene) => $"{Field(id)}\t{Field(names.GeneSymbols[gene])}\t{Field(names.FeatureTypes[gene])}");
        return
        [
            new(Matrix + ending, stream => WriteMatrix(stream, names, chunks, gzip)),
            new(Features + ending, stream => WriteLines(stream, gzip, features)),
            new(Barcodes + ending, stream => WriteLines(stream, gzip, names.Cells.Select(Field))),
        ];

        static string Field(string name) => TextField.Quote(name, '\t');
    }

    /// <summary>The file itself, or a gzip member of it that leaves it open.</summary>
    public static Stream Body(Stream file, bool gzip) =>
        gzip ? new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true) : file;

    public static void WriteLines(Stream file, bool gzip, IEnumerable<string> lines)
    {
        using var writer = new StreamWriter(Body(file, gzip), bufferSize: 1 << 16, leaveOpen: !gzip) { NewLine = "\n" };
        foreach (var line in lines) writer.WriteLine(line);
    }

    /// <summary>The entries are counted last, so the header has a fixed length and can be written again.</summary>
    public static void WriteHeader(Stream file, bool gzip, MatrixHeader header, string comment)
    {
        var banner = MatrixHeader.Banner.Replace("integer", header.Field.ToString().ToLowerInvariant(), StringComparison.Ordinal);
        var count = header.Entries.ToString(CultureInfo.InvariantCulture);
        var padding = new string(' ', 20 - count.Length + MatrixHeader.Banner.Length - banner.Length);
        var text = Encoding.ASCII.GetBytes($"{banner}\n% {comment}{padding}\n{header.Rows} {header.Columns} {count}\n");
        using var member = gzip ? new GZipStream(file, CompressionLevel.NoCompression, leaveOpen: true) : null;
        (member ?? file).Write(text);
    }

    /// <summary>Writes a line for each entry, and returns whether all values were whole.</summary>
    public static bool WriteEntries(Stream stream, PackedColumns chunk, int firstCell)
    {
        var reader = chunk.AsMatrix().Read(Axis.Columns);
        var text = new NumberBuffer(stream);
        for (var cell = 0; cell < chunk.Columns; cell++)
        {
            var column = reader.Sparse(cell);
            for (var i = 0; i < column.Count; i++)
            {
                text.Add(column.Indices[i] + 1, ' ');
                text.Add(firstCell + cell + 1, ' ');
                text.Add(column.Values[i], '\n');
            }
        }
        text.Flush();
        return text.AllWhole;
    }

    private static void WriteMatrix(Stream file, MatrixNames names, IEnumerable<PackedColumns> chunks, bool gzip)
    {
        const string Comment = "Written by scclust";
        var header = new MatrixHeader(MatrixField.Integer, names.GeneIds.Length, names.Cells.Length, Entries: 0, SizeLine: 3);
        WriteHeader(file, gzip, header, Comment);
        var body = Body(file, gzip);
        using (gzip ? body : null)
        {
            foreach (var (chunk, firstCell) in names.Placed(chunks))
            {
                var field = WriteEntries(body, chunk, firstCell) ? header.Field : MatrixField.Real;
                header = header with { Field = field, Entries = header.Entries + chunk.NonZeros };
            }
        }
        file.Position = 0;
        WriteHeader(file, gzip, header, Comment);
    }
}
