using ScClust.Formats.Inputs;

namespace ScClust.Formats.MatrixMarket;

/// <summary>alevin-fry's USA mode: all genes spliced, then all unspliced, then all ambiguous.</summary>
internal static class UsaLayout
{
    /// <summary>The names of the genes if the matrix has three columns for each; else null.</summary>
    public static NameTable? Genes(MatrixFiles files, MatrixHeader header, NameTable features)
    {
        if (!files.IsAlevin || header.Columns % 3 != 0) return null;
        var (genes, names) = (header.Columns / 3, features.Columns[0]);
        // Early versions list each gene once, later ones as g, g-U and g-A.
        var isUsa = features.Lines == genes || (features.Lines == header.Columns && Enumerable.Range(0, genes).All(
            gene => names[genes + gene] == $"{names[gene]}-U" && names[2 * genes + gene] == $"{names[gene]}-A"));
        return isUsa ? features with { Lines = genes, Columns = [.. features.Columns.Select(column => column[..genes])] } : null;
    }

    /// <summary>Which of the three parts are summed.</summary>
    public static bool[] Parts(string path, InputOptions options, List<string> notes)
    {
        if (options.Layer is null)
            notes.Add("Spliced and ambiguous counts were summed. For nuclei, add the unspliced ones with --layer total.");
        return options.Layer switch
        {
            null or "X" => [true, false, true],
            "total" => [true, true, true],
            "spliced" => [true, false, false],
            "unspliced" => [false, true, false],
            "ambiguous" => [false, false, true],
            _ => throw new InputException(
                $"{path}: give --layer one of total, spliced, unspliced and ambiguous, or leave it out."),
        };
    }
}
