using ScClust.Formats.Inputs;

namespace ScClust.Formats.MatrixMarket;

/// <summary>Finds the matrix in a folder, or below it where the known programs put theirs.</summary>
internal static class MatrixFolders
{
    private const int Deepest = 5;

    // In order of preference: filtered before raw.
    private static readonly string[] Subfolders =
    [
        "outs", "count", "filtered_feature_bc_matrix", "sample_filtered_feature_bc_matrix", "filtered_gene_bc_matrices",
        "filtered_gene_bc_matrices_mex", "filtered_matrices_mex", "filtered_feature_bc_matrix.h5",
        "sample_filtered_feature_bc_matrix.h5",
        "raw_feature_bc_matrix", "raw_gene_bc_matrices", "raw_feature_bc_matrix.h5",
        "Solo.out", "Gene", "GeneFull", "GeneFull_Ex50pAS", "GeneFull_ExonOverIntron", "filtered", "raw",
        "counts_filtered", "counts_unfiltered", "af_quant", "alevin",
    ];

    // Where a folder has several matrices, these are the whole counts.
    private static readonly string[] MainMatrices = ["matrix.mtx", "cells_x_genes.total.mtx", "cells_x_genes.mtx"];

    public static bool IsMatrixName(string path) => WithoutGz(path).EndsWith(".mtx", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a folder's name comes from a program, and so says nothing about the sample.</summary>
    public static bool IsStandard(string name) =>
        Subfolders.Contains(name) || name.EndsWith("Solo.out", StringComparison.Ordinal);

    public static string WithoutGz(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>The visible files of a folder, in an order that is the same everywhere, each .gz before its plain twin.</summary>
    public static string[] Files(string folder) =>
    [
        .. Directory.GetFiles(folder).Where(file => Path.GetFileName(file)[0] != '.')
            .OrderBy(WithoutGz, StringComparer.Ordinal).ThenByDescending(file => file.Length),
    ];

    /// <summary>The file with the counts; null if there is none.</summary>
    public static string? Find(string folder, InputOptions options, List<string> notes)
    {
        var found = Search(folder, options, notes, Deepest);
        if (found is not null && Path.GetRelativePath(folder, found) is var below && below != Path.GetFileName(found))
            notes.Insert(0, $"Read {below}. For another matrix, give its path.");
        return found;
    }

    private static string? Search(string folder, InputOptions options, List<string> notes, int depth)
    {
        if (Choose(folder, notes) is { } matrix) return matrix;
        if (depth == 0) return null;
        var children = Directory.GetDirectories(folder).Order(StringComparer.Ordinal).ToArray();
        if (Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)).Contains("_matrices", StringComparison.Ordinal)
            && children.Length > 0)
        {
            // Cell Ranger 2 has a folder for each genome.
            var genomes = children.Where(child => options.Genome is null || Path.GetFileName(child) == options.Genome).ToArray();
            return genomes.Length == 1
                ? Choose(genomes[0], notes)
                : throw new InputException(
                    $"{folder}: give --genome one of {string.Join(", ", children.Select(Path.GetFileName))}.");
        }
        return Subfolders.Select(name => Path.Combine(folder, name))
            .Select(path => Directory.Exists(path) ? Search(path, options, notes, depth - 1)
                : path.EndsWith(".h5", StringComparison.Ordinal) && File.Exists(path) ? path
                : null)
            .FirstOrDefault(found => found is not null);
    }

    private static string? Choose(string folder, List<string> notes)
    {
        var all = Array.FindAll(Files(folder), IsMatrixName);
        if (all.Length == 0) return null;
        var chosen = MainMatrices.Select(main => Array.Find(all, file => Path.GetFileName(WithoutGz(file)) == main))
            .FirstOrDefault(file => file is not null);
        if (chosen is null && all.DistinctBy(WithoutGz).Count() > 1)
        {
            throw new InputException(
                $"{folder}: the folder holds several matrices ({string.Join(", ", all.Take(4).Select(Path.GetFileName))}"
                + $"{(all.Length > 4 ? " and others" : "")}). Give the path of one, or of each that is a sample to join.");
        }
        return Prefer(chosen ?? all[0], all, notes);
    }

    /// <summary>Returns the chosen file, having noted its rivals.</summary>
    public static string Prefer(string chosen, string[] all, List<string> notes)
    {
        var others = all.Where(file => file != chosen).Take(4).Select(Path.GetFileName);
        if (all.Length > 1) notes.Add($"Read {Path.GetFileName(chosen)}, not {string.Join(" or ", others)}.");
        return chosen;
    }
}
