using System.Globalization;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Editing;

/// <summary>Each cell's cluster, and what the clusters are called.</summary>
/// <param name="Clusters">Of all cells.</param>
/// <param name="Names">Null for a cluster that goes by its number.</param>
internal sealed record Labelling(Grouping Clusters, string?[] Names)
{
    public int Count => Clusters.Groups;

    public static Labelling Read(Table cells, Table clusters, string folder)
    {
        var names = clusters.Needed("name", folder).Texts;
        var numbers = clusters.Needed("cluster", folder).Texts;
        if (!numbers.SequenceEqual(names.Select((_, cluster) => Number(cluster))))
            throw clusters.Damaged(folder, "does not list its clusters from 1 upwards");
        var known = numbers.Select((number, cluster) => (number, cluster)).Append(("NA", Grouping.None)).ToDictionary();
        var labels = new Grouping(names.Length, Array.ConvertAll(
            cells.Needed("cluster", folder).Texts,
            text => known.TryGetValue(text, out var cluster)
                ? cluster
                : throw cells.Damaged(folder, $"has a cluster {InputFile.Quote(text)} that {clusters.FileName} lacks")));
        if (!labels.Sizes().Select(size => $"{size}").SequenceEqual(clusters.Needed("size", folder).Texts))
            throw cells.Damaged(folder, $"does not give the clusters the sizes that {clusters.FileName} states");
        return new(labels, [.. names.Select((name, cluster) => name == Unnamed(cluster) ? null : name)]);
    }

    /// <summary>Numbers any labels by falling size. A name that only repeats the new number is dropped.</summary>
    public static Labelling BySize(int[] labels, Func<int, string?> nameOf)
    {
        var clusters = Grouping.BySize(labels);
        var names = Array.ConvertAll(clusters.Members(), own => nameOf(labels[own[0]]));
        return new(clusters, [.. names.Select((name, cluster) => name == Number(cluster) ? null : name)]);
    }

    public static string Number(int cluster) => (cluster + 1).ToString(CultureInfo.InvariantCulture);

    public string NameOf(int cluster) => Names[cluster] ?? Unnamed(cluster);

    /// <summary>The name, or else the bare number.</summary>
    public string Label(int cluster) => Names[cluster] ?? Number(cluster);

    /// <summary>Such as <c>cluster 3</c> or <c>clusters 3 (T cells), 5</c>.</summary>
    public string Describe(params int[] clusters) => (clusters.Length == 1 ? "cluster " : "clusters ") + string.Join(
        ", ", clusters.Select(cluster => Names[cluster] is { } name ? $"{Number(cluster)} ({name})" : Number(cluster)));

    /// <summary>The cluster of that number, or else of that name.</summary>
    public int Find(string word)
    {
        var all = Enumerable.Range(0, Count);
        return all.Where(cluster => Number(cluster) == word).Concat(all.Where(cluster => NameOf(cluster) == word))
            .Cast<int?>().FirstOrDefault()
            ?? throw new InputException(
                $"There is no cluster {InputFile.Quote(word)}. Give a number from 1 to {Count}, or a name from clusters.tsv.");
    }

    /// <summary>Distinct clusters. Numbers may also have commas between them.</summary>
    public int[] FindAll(IEnumerable<string> words) =>
    [
        .. words.SelectMany(word => Names.Contains(word) || !word.All(letter => letter is ',' or (>= '0' and <= '9'))
            ? [word]
            : word.Split(',')).Select(Find).Distinct(),
    ];

    /// <summary>The same numbers, with all other clusters empty.</summary>
    public Grouping Only(int[] chosen) =>
        Clusters with { Labels = Array.ConvertAll(Clusters.Labels, label => chosen.Contains(label) ? label : Grouping.None) };

    private static string Unnamed(int cluster) => $"cluster {Number(cluster)}";
}
