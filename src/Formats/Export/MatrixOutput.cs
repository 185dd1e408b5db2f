using ScClust.Formats.Hdf5.Writing;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Export;

/// <summary>A matrix to be written, in the format that its name asks for.</summary>
internal sealed class MatrixOutput
{
    public const string Choices =
        "a name ending in .h5ad, .h5, .loom, .tsv or .csv (these two also with .gz), or a folder for 10x";

    // Formats that a user may hope for, which must not become the name of a folder.
    private static readonly string[] Unwritten =
    [
        ".mtx", ".gz", ".zip", ".tar", ".rds", ".rdata", ".h5seurat", ".h5mu", ".zarr", ".xls", ".xlsx", ".npy", ".npz",
        ".parquet", ".mat",
    ];

    private readonly string _path;
    private readonly bool _force;
    private readonly Format _format;

    /// <param name="path">The file or folder.</param>
    /// <param name="force">Whether what is there may be replaced.</param>
    /// <param name="inputs">Files that must not be replaced in any case.</param>
    public MatrixOutput(string path, bool force, IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException($"The name of the output is empty. Give {Choices}.");
        (_path, _force) = (Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), force);
        _format = Path.GetExtension(_path).ToLowerInvariant() switch
        {
            ".h5ad" => Format.AnnData,
            ".h5" or ".hdf5" => Format.TenXHdf,
            ".loom" => Format.Loom,
            _ when MatrixTableWriter.IsTableName(_path) => Format.Table,
            var ending when Unwritten.Contains(ending) =>
                throw new InputException($"{_path}: scclust does not write this kind of file. Give {Choices}."),
            _ => Format.Folder,
        };
        var replaced = _format == Format.Folder ? MatrixFolderWriter.AllNames.Select(name => Path.Combine(_path, name)) : [_path];
        if (replaced.Intersect(inputs).FirstOrDefault() is { } input)
            throw new InputException($"{input} is an input, and would be replaced. Choose another --out.");
    }

    private enum Format
    {
        Folder,
        AnnData,
        TenXHdf,
        Loom,
        Table,
    }

    /// <summary>A folder on the output's disk, for scratch files.</summary>
    public string Beside => Path.GetDirectoryName(_path) ?? _path;

    /// <summary>Writes all or nothing, and returns warnings of what the format changed or could not hold.</summary>
    /// <param name="names">Of the cells and genes.</param>
    /// <param name="chunks">In order. They are enumerated up to twice, and not before the output is known to be free.</param>
    /// <param name="metadata">What is known of each cell.</param>
    public List<string> Write(MatrixNames names, IEnumerable<PackedColumns> chunks, Column[] metadata)
    {
        var warnings = new List<string>();
        switch (_format)
        {
            case Format.AnnData:
                SingleFile.Publish(_path, _force, file => AnnDataWriter.Prepare(names, chunks, new(metadata), warnings)(file));
                return warnings;
            case Format.Loom:
                SingleFile.Publish(_path, _force, file => LoomWriter.Write(file, names, chunks, metadata, warnings));
                return warnings;
            case Format.TenXHdf:
                SingleFile.Publish(_path, _force, file => TenXHdfWriter.Write(file, names, chunks));
                break;
            case Format.Table:
                if (MatrixTableWriter.Write(_path, names, chunks, _force) is { } formulas) warnings.Add(formulas);
                if (!names.FeatureTypes.All(FeatureSelection.IsGene))
                    warnings.Add("A table keeps no feature types, so all its columns will be read as genes.");
                break;
            default:
                MatrixFolderWriter.Write(_path, names, chunks, gzip: true, _force);
                break;
        }
        if (metadata is [var first, ..])
            warnings.Add(
                $"This format has no place for metadata such as {InputFile.Quote(first.Name)}. An h5ad or loom file keeps it.");
        return warnings;
    }
}
