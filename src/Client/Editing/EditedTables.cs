using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Editing;

/// <summary>
/// The tables that hold what a method found, for other labels. They follow from the run's own tables and the labels alone, not
/// from the edits between. What the method measured is kept where it still applies, and is otherwise missing.
/// </summary>
internal sealed class EditedTables
{
    public const string NameColumn = "cluster_name";
    private const string Cells = "cells.tsv", Clusters = "clusters.tsv";
    private const string Pairs = "coclustering.tsv", Bins = "coclustering_cells.tsv";

    private readonly SavedResult _result;
    private readonly Labelling _labels;
    private readonly Grouping _original;
    private readonly int[][] _members;
    private readonly int[] _originalSizes;

    // For each original cluster, the one that now holds all its cells; for each cluster, the whole originals that make it up.
    private readonly int[] _heirs;
    private readonly int[][] _parts;

    public EditedTables(SavedResult result, Labelling labels)
    {
        (_result, _labels, _original, _members) = (result, labels, result.OriginalLabels.Clusters, labels.Clusters.Members());
        _originalSizes = _original.Sizes();
        _heirs = Array.ConvertAll(
            _original.Members(), own => Common(own.Select(cell => labels.Clusters.Labels[cell]), Grouping.None));
        _parts = [.. new Grouping(labels.Count, _heirs).Members().Select(
            (parts, cluster) => parts.Sum(part => _originalSizes[part]) == _members[cluster].Length ? parts : [])];
    }

    public static string[] Files => [Cells, Clusters, Pairs, Bins];

    public IEnumerable<Table> All()
    {
        var (cells, clusters) = (_result.Original(Cells)!, _result.Original(Clusters)!);
        var (coarse, fine) = (Coarse(cells.Find("coarse")), Fine(cells.Find("fine")));
        Table?[] tables = [CellTable(cells, coarse is not null, fine is not null), ClusterTable(clusters, coarse, fine)];
        return tables.Concat([Between(), Binned()]).OfType<Table>();
    }

    private static T Common<T>(IEnumerable<T> values, T otherwise) =>
        values.Distinct().Take(2).ToList() is [var only] ? only : otherwise;

    /// <summary>Each cluster's coarse one. Levels must nest, so this is null if a cluster lies in several.</summary>
    private Column? Coarse(Column? level)
    {
        if (level is null) return null;
        var above = Array.ConvertAll(_members, own => Common(own.Select(cell => level.Texts[cell]), "NA"));
        return above.Contains("NA") ? null : Column.Text("coarse", above);
    }

    /// <summary>Each cluster's number of fine ones; null if a fine one lies in several clusters.</summary>
    private Column? Fine(Column? level)
    {
        if (level is null) return null;
        var below = Array.ConvertAll(_members, own => own.Select(cell => level.Texts[cell]).ToHashSet());
        return below.SelectMany(own => own).CountBy(fine => fine).All(fine => fine is { Key: not "NA", Value: 1 })
            ? Column.Whole("fine_clusters", Array.ConvertAll(below, own => own.Count))
            : null;
    }

    private string Heir(string original) =>
        int.TryParse(original, out var number) && number >= 1 && number <= _heirs.Length && _heirs[number - 1] >= 0
            ? Labelling.Number(_heirs[number - 1])
            : "NA";

    private Table CellTable(Table cells, bool hasCoarse, bool hasFine)
    {
        var labels = _labels.Clusters.Labels;
        bool IsUnchanged(int cell) => labels[cell] < 0 ? _original.Labels[cell] < 0 : _parts[labels[cell]] is [_];
        Column Where(Column column, Func<int, bool> holds) =>
            column with { Texts = [.. column.Texts.Select((text, cell) => holds(cell) ? text : "NA")] };
        Column[] names = _labels.Names.Any(name => name is not null)
            ? [Column.Text(NameColumn, Array.ConvertAll(labels, label => label < 0 ? "NA" : _labels.Label(label)))]
            : [];
        return new(Cells,
        [
            .. cells.Columns.SelectMany<Column, Column>(column => column.Name switch
            {
                "cluster" => [ResultTables.Labels("cluster", labels)],
                "confidence" => [Where(column, IsUnchanged)],
                "runner_up" => [Where(column with { Texts = Array.ConvertAll(column.Texts, Heir) }, IsUnchanged)],
                "coarse" when !hasCoarse => [],
                "fine" when !hasFine => [],
                "coarse" or "fine" => [Where(column, cell => labels[cell] >= 0)],
                _ => [column],
            }),
            .. names,
        ]);
    }

    private Table ClusterTable(Table clusters, Column? coarse, Column? fine) => new(Clusters,
    [
        .. clusters.Columns.Select(column => column.Name switch
        {
            "cluster" => ResultTables.Numbers("cluster", _labels.Count),
            "size" => Column.Whole("size", _labels.Clusters.Sizes()),
            "name" => Column.Text("name", [.. Enumerable.Range(0, _labels.Count).Select(_labels.NameOf)]),
            "coarse" => coarse,
            "fine_clusters" => fine,
            _ => column with { Texts = Array.ConvertAll(_parts, parts => parts is [var same] ? column.Texts[same] : "NA") },
        }).OfType<Column>(),
    ]);

    /// <summary>A merged cluster's rates are the means of its parts', weighted by their pairs of cells.</summary>
    private Table? Between()
    {
        if (_labels.Count > Conclusion.MostCompared || _parts.All(parts => parts is [])) return null;
        if (_result.Original(Pairs) is not { } table) return null;
        var rates = Array.ConvertAll(
            Square(table, _heirs.Length, 1), column => TsvReader.Numbers(column, _result.PathOf(table.FileName)));
        return ResultTables.CoClustering(
            Array.ConvertAll(_parts, first => Array.ConvertAll(_parts, second => Mean(first, second))));

        double Mean(int[] first, int[] second)
        {
            if (first is [var one] && second is [var other]) return rates[one][other];
            var (together, all) = (0.0, 0.0);
            foreach (var (a, b) in first.SelectMany(a => second.Select(b => (a, b))))
            {
                var pairs = (double)_originalSizes[a] * (_originalSizes[b] - (a == b ? 1 : 0));
                (together, all) = (together + pairs * rates[a][b], all + pairs);
            }
            return together / all;
        }
    }

    /// <summary>Bins of cells cannot be split, so the heat map lasts only while clusters are made of whole originals.</summary>
    private Table? Binned()
    {
        if (_result.Original(Bins) is not { } table || _parts.Any(parts => parts is [])) return null;
        var heirs = Array.ConvertAll(table.Needed("cluster", _result.Folder).Texts, Heir);
        int[] order = [.. Arrays.Sequence(heirs.Length).Where(bin => heirs[bin] != "NA").OrderBy(bin => int.Parse(heirs[bin]))];
        Column Rows(string name, string[] texts) => Column.Text(name, Arrays.Gather<string>(texts, order));
        var rates = Square(table, heirs.Length, 2);
        return new(Bins,
        [
            Rows("cluster", heirs), Rows("cells", table.Needed("cells", _result.Folder).Texts),
            .. order.Select((bin, place) => Rows(Labelling.Number(place), rates[bin].Texts)),
        ]);
    }

    private Column[] Square(Table table, int size, int keys) =>
        table.Columns.Length == keys + size && table.Columns[0].Length == size
            ? table.Columns[keys..]
            : throw table.Damaged(_result.Folder, "does not have a row and a column for each group of cells");
}
