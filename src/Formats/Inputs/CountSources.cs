using ScClust.Formats.Hdf5;
using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Samples;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;

namespace ScClust.Formats.Inputs;

/// <summary>The one entrance for every input format.</summary>
internal static class CountSources
{
    // Each returns null for a file that is not in its format, and throws for one that is but cannot be read.
    private static readonly Func<string, InputOptions, CountSource?>[] Formats = [HdfSource.TryOpen, MatrixSource.TryOpen];

    private const string Expected =
        "Give a folder with matrix.mtx and its barcodes and features, an .h5, .h5ad or .loom file, or a table.";

    /// <summary>Finds the files, reads the names and a sample of the values, and checks them against each other.</summary>
    public static CountSource Open(string path, InputOptions? options = null)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: there is no such file or folder. {Expected}");
        options ??= new();
        path = Path.GetFullPath(path);
        UnsupportedFiles.RefuseByName(path);
        try
        {
            var notes = new List<string>();
            var file = !Directory.Exists(path) ? path
                : MatrixFolders.Find(path, options, notes)
                    ?? throw new InputException($"{path}: the folder holds no matrix.mtx or other .mtx file. {Expected}");
            var source = Formats.Select(open => open(file, options)).FirstOrDefault(source => source is not null)
                ?? TableSource.Open(file, options);
            source.NoteFirst(notes);
            CheckDistances(source);
            return source;
        }
        catch (UnauthorizedAccessException error)
        {
            throw InputFile.Unreadable(path, error);
        }
    }

    /// <summary>Opens one input as it is, or several as samples that are joined by gene.</summary>
    public static CountSource Open(IReadOnlyList<string> paths, InputOptions? options = null) => paths switch
    {
        [] => throw new InputException($"There is no input. {Expected}"),
        [var path] => Open(path, options),
        _ => JoinedSource.Join([.. paths.Select(path => Open(path, options))], SampleNames.Of(paths)),
    };

    private static void CheckDistances(CountSource source)
    {
        var (cells, others) = (source.CellNames, source.GeneIds);
        if (source.Values != ValueKind.Distances) return;
        if (cells.Length != others.Length)
        {
            throw new InputException(
                $"{source.Files[0]}: distances need a square matrix, but this is {cells.Length:N0} by {others.Length:N0}. "
                + "Give every cell's distance to every cell, or use --values features.");
        }
        if (!cells.SequenceEqual(others) && !NameClues.AreRowNumbers(others) && cells.ToHashSet().SetEquals(others))
            throw new InputException(
                $"{source.Files[0]}: rows and columns name the cells in different orders. Order them alike.");
    }
}
