namespace ScClust.Formats.MatrixMarket;

/// <summary>The paths of the three files of a 10x folder.</summary>
internal sealed record TenXFiles(string Matrix, string Features, string Barcodes)
{
    // In order of preference.
    public static readonly string[] MatrixNames = ["matrix.mtx.gz", "matrix.mtx"];
    public static readonly string[] FeatureNames = ["features.tsv.gz", "features.tsv", "genes.tsv.gz", "genes.tsv"];
    public static readonly string[] BarcodeNames = ["barcodes.tsv.gz", "barcodes.tsv"];

    /// <summary>Finds the files from the full path of the folder or of the matrix. Null if there is no matrix.</summary>
    public static TenXFiles? Find(string path, List<string> notes)
    {
        var asFolder = Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;
        var matrix = Directory.Exists(path) ? Choose(asFolder, MatrixNames)
            : Ends(path, ".mtx") || Ends(path, ".mtx.gz") ? path
            : null;
        if (matrix is null) return null;

        // The companions of a_matrix.mtx are a_barcodes.tsv and so on: another sample's may lie in the same folder.
        var stem = Array.Find(MatrixNames, name => Ends(matrix, name)) ?? Path.GetFileName(matrix);
        var prefix = matrix[..^stem.Length];
        return new(matrix, Require(FeatureNames), Require(BarcodeNames));

        string Require(string[] names) => Choose(prefix, names) ?? throw new InputException(
            $"{matrix}: there is no {string.Join(" or ", names.Select(name => Path.GetFileName(prefix + name)))} beside it. "
            + "Put the three files of the sample in one folder.");

        string? Choose(string start, string[] names)
        {
            var present = names.Select(name => start + name).Where(File.Exists).ToArray();
            var shown = Array.ConvertAll(present, Path.GetFileName);
            if (shown.Length > 1) notes.Add($"Read {shown[0]}, not {string.Join(" or ", shown[1..])}.");
            return present.FirstOrDefault();
        }
    }

    private static bool Ends(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
