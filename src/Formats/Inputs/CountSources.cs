using ScClust.Formats.Hdf5;
using ScClust.Formats.MatrixMarket;

namespace ScClust.Formats.Inputs;

/// <summary>The one entrance for every input format.</summary>
internal static class CountSources
{
    // Each returns null for a path that is not in its format, and throws for one that is but cannot be read.
    private static readonly Func<string, InputOptions, CountSource?>[] Formats = [HdfSource.TryOpen, TenXSource.TryOpen];

    private const string Expected =
        "Give an h5ad, loom or 10x HDF5 file, or a 10x folder with matrix.mtx, barcodes.tsv and features.tsv or genes.tsv.";

    /// <summary>Finds the files, reads the names and the header, and checks them against each other.</summary>
    public static CountSource Open(string path, InputOptions? options = null)
    {
        if (!Path.Exists(path)) throw new InputException($"{path}: there is no such file or folder. {Expected}");
        var fullPath = Path.GetFullPath(path);
        var cause = Directory.Exists(path) ? "the folder holds no matrix.mtx or matrix.mtx.gz" : "this kind of file is not read";
        return Formats.Select(open => open(fullPath, options ?? new())).FirstOrDefault(source => source is not null)
            ?? throw new InputException($"{fullPath}: {cause}. {Expected}");
    }
}
