using System.Globalization;
using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.MatrixMarket;

/// <summary>What a Matrix Market file says its values are. In a pattern, each entry stands for 1.</summary>
internal enum MatrixField
{
    Integer,
    Real,
    Pattern,
}

/// <summary>The banner and the size line of a Matrix Market file. The entries follow line <c>SizeLine</c>.</summary>
internal sealed record MatrixHeader(MatrixField Field, int Rows, int Columns, long Entries, long SizeLine)
{
    public const string Banner = "%%MatrixMarket matrix coordinate integer general";

    /// <summary>Whether the file's rows are cells. The header does not say; the lists of names do.</summary>
    public bool CellsInRows { get; init; }

    public int Genes => CellsInRows ? Columns : Rows;

    public int Cells => CellsInRows ? Rows : Columns;

    // "1 1\n", and the most that deflate can shrink anything.
    private const int ShortestEntry = 4, BestCompression = 1032;

    public static MatrixHeader Read(string path) => TextBlockReader.BlamingDamage(path, () =>
    {
        MatrixField? field = null;
        MatrixHeader? header = null;
        using var reader = new TextBlockReader(path);
        reader.VisitLines((line, number) =>
        {
            var words = Encoding.UTF8.GetString(line).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0) return true;
            if (field is null) field = ReadBanner(words, path, number);
            else if (words[0][0] != '%') header = ReadSize(words, field.Value, path, number);
            return header is null;
        });

        if (header is null) throw new InputException($"{path}: the file ends before its size line. {InputFile.FetchAgain}");
        if (header.Entries <= reader.FileBytes * (reader.IsGzip ? BestCompression : 1) / ShortestEntry) return header;
        throw InputFile.Fault(
            path, header.SizeLine,
            $"the header promises {header.Entries:N0} entries, more than {reader.FileBytes:N0} bytes can hold, "
            + $"so the file is truncated or the header is wrong. {InputFile.FetchAgain}");
    });

    private static MatrixField ReadBanner(string[] words, string path, long line)
    {
        const string Export = "Export the counts as a sparse general matrix, as scipy.io.mmwrite(symmetry=\"general\") does.";
        var banner = InputFile.Quote(string.Join(' ', words));
        return Array.ConvertAll(words, word => word.ToLowerInvariant()) switch
        {
            ["%%matrixmarket", "matrix", "coordinate", "integer" or "unsigned-integer", "general"] => MatrixField.Integer,
            ["%%matrixmarket", "matrix", "coordinate", "real" or "double", "general"] => MatrixField.Real,
            ["%%matrixmarket", "matrix", "coordinate", "pattern", "general"] => MatrixField.Pattern,
            ["%%matrixmarket", "matrix", "array", _, _] => throw Fault($"the dense \"array\" layout is not read. {Export}"),
            ["%%matrixmarket", "matrix", "coordinate", var kind, "general"] =>
                throw Fault($"{InputFile.Quote(kind)} values are not counts. Export them as integer or real."),
            ["%%matrixmarket", "matrix", "coordinate", _, var symmetry] =>
                throw Fault($"a {InputFile.Quote(symmetry)} matrix cannot be genes by cells. {Export}"),
            _ => throw Fault($"found {banner} where a banner such as \"{Banner}\" belongs. Check that this is the right file."),
        };

        InputException Fault(string message) => InputFile.Fault(path, line, message);
    }

    private static MatrixHeader ReadSize(string[] words, MatrixField field, string path, long line)
    {
        var sizes = Array.ConvertAll(
            words, word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var size) ? size : -1);
        if (sizes is not [var rows, var columns, var entries] || !sizes.All(size => size >= 0 && double.IsInteger(size)))
            throw Fault($"found {InputFile.Quote(string.Join(' ', words))} where the numbers of the size line belong.");
        if (rows == 0 || columns == 0) throw Fault("the matrix has no rows or no columns.");
        if (Math.Min(rows, columns) > CountSource.MaxGenes || Math.Max(rows, columns) > CountSource.MaxCells)
        {
            throw Fault(
                $"the header claims {rows:N0} rows and {columns:N0} columns; "
                + $"the limits are {CountSource.MaxGenes:N0} genes and {CountSource.MaxCells:N0} cells.");
        }
        if (entries > rows * columns) throw Fault($"{entries:N0} entries cannot fit {rows:N0} rows by {columns:N0} columns.");
        return new(field, (int)rows, (int)columns, (long)entries, line);

        InputException Fault(string cause) => InputFile.Fault(path, line, $"{cause} {InputFile.FetchAgain}");
    }
}
