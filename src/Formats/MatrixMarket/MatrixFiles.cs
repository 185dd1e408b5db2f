using System.Text.RegularExpressions;

namespace ScClust.Formats.MatrixMarket;

/// <summary>A matrix and its lists of names. <c>Symbols</c> is the list of its own that kallisto may write.</summary>
internal sealed partial record MatrixFiles(string Matrix, string Features, string Barcodes, string? Symbols)
{
    public bool IsAlevin => Path.GetFileName(Features).Contains("quants_mat_cols", StringComparison.Ordinal);

    public bool IsKallisto => Features.Contains(".genes.txt", StringComparison.Ordinal);

    public string Description =>
        IsAlevin ? "alevin-fry Matrix Market folder"
        : IsKallisto ? "kallisto Matrix Market folder"
        : "10x Matrix Market folder";

    /// <summary>Finds the lists whose names differ from the matrix's only in the word for their role.</summary>
    public static MatrixFiles Beside(string matrix, List<string> notes)
    {
        var files = MatrixFolders.Files(Path.GetDirectoryName(matrix)!);
        var name = Path.GetFileName(matrix);
        var sample = SampleOf(matrix);
        var others = files.Where(MatrixFolders.IsMatrixName).Select(SampleOf).Where(other => other != sample).ToHashSet();
        var features = Find("features", "features.tsv or genes.tsv");
        var symbols = features.Replace(".genes.txt", ".genes.names.txt", StringComparison.Ordinal);
        return new(
            matrix, features, Find("barcodes", "barcodes.tsv"), symbols != features && File.Exists(symbols) ? symbols : null);

        string Find(string role, string usualNames)
        {
            var lists = files.Select(file => (File: file, Match: ListName().Match(Path.GetFileName(file))))
                .Where(list => list.Match.Groups[role].Success && !list.File.Contains(".genes.names.", StringComparison.Ordinal))
                .OrderBy(list => Rank(list.Match.Groups[role].Value))
                .Select(list => (list.File, Sample: Key($"{list.Match.Groups["before"]}_{list.Match.Groups["after"]}")))
                .ToList();
            if (lists.FindAll(list => list.Sample == sample) is [var own, ..] and var rivals)
                return MatrixFolders.Prefer(own.File, [.. rivals.Select(list => list.File)], notes);

            var shared = lists.FindAll(list => MayShare(role, list.Sample));
            if (shared.DistinctBy(list => list.Sample).Count() != 1)
            {
                throw new InputException(
                    $"{matrix}: there is no {usualNames} of the same sample beside it. Put the three files in one folder, "
                    + "with names that begin alike.");
            }
            notes.Add($"The {role} of {name} were taken from {Path.GetFileName(shared[0].File)}.");
            return shared[0].File;
        }

        // Layers such as spliced.mtx share the lists of their sample, and GEO's samples may share their features.
        bool MayShare(string role, string owner)
        {
            var isLayer = !name.Contains("matrix", StringComparison.OrdinalIgnoreCase);
            if (isLayer && (owner.Length == 0 || name.StartsWith($"{owner}.", StringComparison.OrdinalIgnoreCase))) return true;
            return !others.Contains(owner)
                && (role == "features" || others.Count == 0 || sample.StartsWith($"{owner}_", StringComparison.Ordinal));
        }
    }

    private static int Rank(string word) =>
        word.ToLowerInvariant() switch { "features" or "barcodes" => 0, "genes" => 1, _ => 2 };

    private static string SampleOf(string matrix) => Key(Path.GetFileNameWithoutExtension(MatrixFolders.WithoutGz(matrix)));

    private static string Key(string name) =>
        Separators().Replace(MatrixWord().Replace(name, "_"), "_").Trim('_').ToLowerInvariant();

    // The last word for a role counts, as in cells_x_genes.barcodes.txt.
    [GeneratedRegex(
        @"^(?<before>.*)((?<features>features?|genes?|(?<=quants_mat_)cols)|(?<barcodes>barcodes?|cells?|(?<=quants_mat_)rows))"
        + @"([-_.]?(names?|ids?))?(?<after>.*)\.(tsv|txt|csv)(\.gz)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex ListName();

    [GeneratedRegex("matrix|counts?", RegexOptions.IgnoreCase)]
    private static partial Regex MatrixWord();

    [GeneratedRegex("[-_. ]+")]
    private static partial Regex Separators();
}
