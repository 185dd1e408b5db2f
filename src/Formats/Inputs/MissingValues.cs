namespace ScClust.Formats.Inputs;

/// <summary>What <c>--na skip</c> and <c>--na zero</c> do.</summary>
internal static class MissingValues
{
    /// <summary>Notes what happens to the missing values, and returns the genes to leave out.</summary>
    public static HashSet<int> Settle(long missing, HashSet<int> incompleteGenes, InputOptions options, List<string> notes)
    {
        if (missing == 0) return [];
        notes.Add(options.Na == NaOption.Skip
            ? $"Genes or features with missing values were left out ({incompleteGenes.Count:N0})."
            : $"Missing values were read as 0 ({missing:N0}).");
        return options.Na == NaOption.Skip ? incompleteGenes : [];
    }
}
