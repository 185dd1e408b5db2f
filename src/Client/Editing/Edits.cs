using ScClust.Formats;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Editing;

/// <summary>New labels, and a sentence on what was done in terms of the old ones.</summary>
internal sealed record Edit(Labelling Labels, string Sentence);

/// <summary>What each edit does to the labels.</summary>
internal static class Edits
{
    /// <param name="old">The labels.</param>
    /// <param name="words">A cluster, its new name, and so on.</param>
    public static Edit Rename(Labelling old, string[] words)
    {
        if (words.Length % 2 != 0)
            throw new InputException("Give each cluster one new name, in quotes if it has spaces: rename 3 \"T cells\".");
        var (names, sentences) = (old.Names[..], new List<string>());
        foreach (var pair in words.Chunk(2))
        {
            var cluster = old.Find(pair[0]);
            sentences.Add($"Named {old.Describe(cluster)} \"{names[cluster] = Checked(pair[1])}\".");
        }
        return new(Distinct(old with { Names = names }), string.Join(' ', sentences));
    }

    public static Edit Merge(Labelling old, string[] words, string? name)
    {
        var parts = old.FindAll(words);
        if (parts.Length < 2) throw new InputException("Merging takes two or more different clusters: merge 3 5.");
        var named = parts.Select(part => old.Names[part]).OfType<string>().ToList();
        name = name is not null ? Checked(name) : named is [] ? null : string.Join(" + ", named);
        var labels = Array.ConvertAll(old.Clusters.Labels, label => parts.Contains(label) ? parts[0] : label);
        return new(
            Distinct(Labelling.BySize(labels, label => label == parts[0] ? name : old.Names[label])),
            $"Merged {old.Describe(parts)}.");
    }

    public static Edit Remove(Labelling old, string[] words)
    {
        var removed = old.FindAll(words);
        if (removed.Length == old.Count) throw new InputException("That would remove every cluster. Leave at least one.");
        var left = old.Only([.. Arrays.Sequence(old.Count).Except(removed)]);
        return new(Labelling.BySize(left.Labels, label => old.Names[label]), $"Removed {old.Describe(removed)}.");
    }

    /// <param name="result">The result.</param>
    /// <param name="path">The user's table of cells.</param>
    /// <param name="heading">Its column of labels; by default the only one, or "cluster".</param>
    /// <param name="note">Told how the table was read.</param>
    public static Edit Relabel(SavedResult result, string path, string? heading, Action<string> note)
    {
        var kept = result.Kept;
        var table = CellTable.Read(path, Arrays.Gather<string>(result.CellNames, kept.Members()[0]), allowMissing: true);
        Array.ForEach(table.Notes, note);
        if (table.Columns is [])
            throw new InputException($"{path}: the table has only the names of cells. Add a column of labels.");
        var column = heading is not null ? table.Find(heading)
            : table.Columns is [var only] ? only
            : Array.Find(table.Columns, column => column.Name == "cluster") ?? throw new InputException(
                $"{path} has several columns. Add --column with one of "
                + $"{string.Join(", ", table.Columns.Take(30).Select(column => InputFile.Quote(column.Name)))}.");

        string[] names = [.. column.Texts.Distinct().Where(text => text != "")];
        if (names is [])
            throw new InputException($"{path}: column {InputFile.Quote(column.Name)} is empty. Choose another --column.");
        var places = names.Select((name, place) => (name, place)).Append(("", Grouping.None)).ToDictionary();
        var labels = kept.Spread(Array.ConvertAll(column.Texts, text => places[text]), Grouping.None);
        return new(
            Labelling.BySize(labels, label => names[label]),
            $"Took the labels from column \"{column.Name}\" of {Path.GetFileName(path)}.");
    }

    /// <summary>Names the parts of the divided clusters like 3.2, by falling size. The others keep their labels.</summary>
    public static Labelling Subclusters(Labelling old, int[] divided, Grouping parts)
    {
        var counted = new int[old.Count];
        var names = parts.Members().Select(own => old.Clusters.Labels[own[0]]).Select(parent =>
            old.Label(parent) + (divided.Contains(parent) ? $".{++counted[parent]}" : "")).ToArray();
        return Labelling.BySize(parts.Labels, part => names[part]);
    }

    private static string Checked(string name) => name.Trim() is not ("" or "NA") and var trimmed
        ? trimmed
        : throw new InputException($"A cluster called \"{name}\" would pass for a missing one. Give another name.");

    private static Labelling Distinct(Labelling labels) =>
        Arrays.Sequence(labels.Count).CountBy(labels.NameOf).FirstOrDefault(name => name.Value > 1).Key is { } shared
            ? throw new InputException($"Two clusters would be called {InputFile.Quote(shared)}. Choose another name.")
            : labels;
}
