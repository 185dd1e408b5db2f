using System.Text;
using ScClust.Formats.Text;

namespace ScClust.Formats.Inputs;

/// <summary>Recognises files that are not read, and says how to get the counts out of them.</summary>
internal static class UnsupportedFiles
{
    private const string FromR =
        "an R object. In R, write its counts as a 10x folder: DropletUtils::write10xCounts(\"counts\", m), where m is "
        + "SeuratObject::GetAssayData(x, layer = \"counts\") or SingleCellExperiment::counts(x). Then give that folder.";
    private const string FromPython =
        "Python data. Load it, and save it with anndata.AnnData(matrix).write_h5ad(\"counts.h5ad\"), with cells in rows.";
    private const string Reads = "sequencing reads, not counts. Count them with Cell Ranger, STARsolo, kallisto or alevin-fry.";
    private const string Archive = "an archive. Unpack it, and give the folder or file inside.";
    private const string Compressed = "compressed with something other than gzip. Decompress it first.";
    private const string Columnar = "a Parquet or Arrow table. Load it with pandas or R, and save it as CSV.";

    // Each start is Latin-1 for the bytes that such a file begins with, after any gzip.
    private static readonly (string[] Endings, string[] Starts, string What)[] Kinds =
    [
        ([".rds", ".rda", ".rdata", ".robj", ".qs", ".qs2"], ["X\n\0\0", "RDX2\n", "RDX3\n"], FromR),
        ([".h5seurat"], [], $"for SeuratDisk::LoadH5Seurat, which makes it {FromR}"),
        ([".zarr"], [], "a Zarr store. In Python, run anndata.read_zarr(path).write_h5ad(\"counts.h5ad\")."),
        ([".npy", ".npz", ".pkl", ".pickle"], ["\u0093NUMPY"], FromPython),
        ([".parquet", ".feather", ".arrow"], ["PAR1\u0015", "ARROW1"], Columnar),
        ([".mat"], ["MATLAB 5", "MATLAB 7"], "a MATLAB file. In MATLAB, save the matrix as CSV with writetable."),
        ([".cloupe"], [], "for Loupe Browser. Give filtered_feature_bc_matrix from the same Cell Ranger run."),
        ([".bam", ".sam", ".cram", ".fastq", ".fq", ".bus", ".rad"], ["BAM\u0001"], Reads),
        ([".ods", ".xlsb", ".numbers"], ["\u00D0\u00CF\u0011\u00E0"], "a workbook, but not .xlsx. Save it as that or as CSV."),
        ([".tar", ".tgz", ".zip", ".7z", ".rar"], [], Archive),
        ([], ["BZh9", "\u00FD7zXZ", "(\u00B5/\u00FD"], Compressed),
        ([], ["\u001F\u008B"], "gzipped twice. Decompress it once."),
        ([], ["<!DOCTYPE", "<!doctype", "<html", "<?xml", "%PDF"], $"a web page or document, not data. {InputFile.FetchAgain}"),
        ([], ["version https://git-lfs"], "a Git LFS pointer. Fetch the file itself with git lfs pull."),
    ];

    /// <summary>Throws if the name shows an unsupported kind.</summary>
    public static void RefuseByName(string path)
    {
        var name = Path.TrimEndingDirectorySeparator(path).ToLowerInvariant();
        var ending = Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
        if (Directory.Exists(path) && ending != ".zarr") return;
        foreach (var kind in Kinds.Where(kind => kind.Endings.Contains(ending))) throw Refusal(path, kind.What);
    }

    /// <summary>Throws unless the file begins like text.</summary>
    public static void RefuseUnlessText(string path)
    {
        var start = Encoding.Latin1.GetString(TextBlockReader.Peek(path, 512));
        foreach (var kind in Kinds.Where(kind => kind.Starts.Any(mark => start.StartsWith(mark, StringComparison.Ordinal))))
            throw Refusal(path, kind.What);
        if (start.StartsWith("\u0089HDF", StringComparison.Ordinal))
            throw Refusal(path, "HDF5, which is read only as a matrix and not inside gzip. Decompress it, or give a table.");
        if (!start.Contains('\0')) return;
        throw Refusal(
            path,
            start.Contains("ustar", StringComparison.Ordinal)
                ? Archive
                : "neither a known format nor text: it holds NUL bytes. If it is a table, save it as UTF-8.");
    }

    private static InputException Refusal(string path, string what) => new($"{path}: this is {what}");
}
