using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;

namespace ScClust.Formats.Hdf5;

/// <summary>What one of the formats on HDF5 makes of a file: the matrix to read and the names along both its sides.</summary>
internal sealed record HdfContent(
    string Format, Layer Layer, StoredMatrix Matrix, string[] CellNames, FeatureNames Features, Column[] Metadata);

/// <summary>The columns that describe features. Null stands for one that the file lacks.</summary>
internal sealed record FeatureNames(string[] Ids, string[]? Symbols = null, string[]? Types = null, string[]? Genomes = null)
{
    private static readonly string[] IdColumns = ["gene_ids", "gene_id", "ensembl_id", "ensembl_ids", "Accession"];

    private static readonly string[] SymbolColumns =
        ["gene_symbols", "gene_symbol", "feature_name", "gene_names", "gene_name", "symbol", "Gene"];

    /// <summary>Finds the columns by the names that scanpy, CELLxGENE, kallisto and loompy give them.</summary>
    /// <returns>Null if no column names the features.</returns>
    public static FeatureNames? From(Annotations columns, string? index)
    {
        var (id, symbol) = (columns.FirstOf(IdColumns), columns.FirstOf(SymbolColumns) ?? index);
        if ((id ?? index ?? symbol) is not { } key) return null;

        var (ids, symbols) = (columns.Texts(key), columns.Texts(symbol));
        // Joining data sets leaves gaps in such columns, but not in the index.
        foreach (var names in new[] { ids, symbols })
        {
            if (names is null || !names.Contains("")) continue;
            var fallback = columns.Texts(index ?? symbol ?? key);
            for (var i = 0; i < names.Length; i++) names[i] = names[i].Length > 0 ? names[i] : fallback[i];
        }

        // CELLxGENE keeps biotypes in feature_type.
        var types = columns.Texts(columns.FirstOf("feature_types"))
            ?? (columns.Texts(columns.FirstOf("feature_type")) is { } some && some.Any(FeatureSelection.IsGene) ? some : null);
        return new(ids, symbols, types, columns.Texts(columns.FirstOf("genome")));
    }

    /// <summary>For features without names: X_pca_1, X_pca_2 and so on.</summary>
    public static FeatureNames Numbered(string stem, int count) =>
        new([.. Enumerable.Range(1, count).Select(i => $"{stem}_{i}")]);
}
