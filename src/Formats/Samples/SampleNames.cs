using System.Text.RegularExpressions;
using ScClust.Formats.Inputs;
using ScClust.Formats.MatrixMarket;

namespace ScClust.Formats.Samples;

/// <summary>Names samples after their paths.</summary>
internal static partial class SampleNames
{
    /// <summary>The last part of each path that no program chose, or else the nearest that tells them apart.</summary>
    public static string[] Of(IReadOnlyList<string> paths)
    {
        var parts = paths.Select(Parts).ToArray();
        for (var depth = 0; depth < parts.Max(path => path.Length); depth++)
        {
            var names = Array.ConvertAll(parts, path => path.ElementAtOrDefault(depth) ?? "sample");
            if (names.Distinct().Count() == names.Length) return names;
        }
        var pairs = Array.ConvertAll(parts, path => string.Join('_', path.Take(2).Reverse().DefaultIfEmpty("sample")));
        return RepeatedNames.MakeCellsUnique(pairs, []);
    }

    /// <summary>From the last to the first.</summary>
    private static string[] Parts(string path) =>
    [
        .. Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Reverse().Where(part => !MatrixFolders.IsStandard(part))
            .Select((part, i) => i == 0 ? Ending().Replace(part, "") : part).Where(part => part.Length > 0),
    ];

    [GeneratedRegex(
        @"([-_.]?((filtered|raw)_(feature|gene)_bc_matri(x|ces)(_h5)?|matrix|quants_mat|cells_x_genes))?"
        + @"(\.(mtx|h5|h5ad|loom|tsv|csv|txt|xlsx))?(\.gz)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}
