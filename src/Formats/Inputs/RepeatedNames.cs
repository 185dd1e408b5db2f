using ScClust.Formats.Text;

namespace ScClust.Formats.Inputs;

/// <summary>What every format does about names that occur more than once.</summary>
internal static class RepeatedNames
{
    /// <summary>Appends .1, .2 and so on to repeats, avoiding names in use, so that tables can be joined by cell.</summary>
    public static string[] MakeCellsUnique(string[] names, List<string> notes)
    {
        var taken = new HashSet<string>(names);
        if (taken.Count == names.Length) return names;

        var repeats = names.Length - taken.Count;
        var lastSuffix = new Dictionary<string, int>();
        var unique = (string[])names.Clone();
        string? example = null;
        for (var cell = 0; cell < names.Length; cell++)
        {
            var name = names[cell];
            if (lastSuffix.TryAdd(name, 0)) continue;
            while (!taken.Add(unique[cell])) unique[cell] = $"{name}.{++lastSuffix[name]}";
            example ??= $"{InputFile.Quote(name)} became {InputFile.Quote(unique[cell])}";
        }
        notes.Add($"Repeated cell names were made unique with a suffix ({repeats:N0} in all): {example}.");
        return unique;
    }

    public static void NoteGenes(string[] symbols, List<string> notes)
    {
        var seen = new HashSet<string>(symbols.Length);
        var repeats = symbols.Where(symbol => !seen.Add(symbol)).ToList();
        if (repeats.Count == 0) return;
        notes.Add($"Genes that repeat a symbol stay apart ({repeats.Count:N0}), such as {InputFile.Quote(repeats[0])}.");
    }
}
