using ScClust.Formats.Results;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>How the clusters hold together and how they relate.</summary>
internal static class ClusterExhibits
{
    private const int MarkersListed = 5;

    public static Exhibit?[] Of(Result result) =>
    [
        Table(result), CellCoClustering(result),
        Between(
            result, "coclustering.tsv", "cluster-coclustering", "Co-clustering of clusters", "put together", ColourScale.Shares,
            "The share of pairs of cells from two clusters that were put together. A pale field on the diagonal is a "
            + "cluster that often splits; a dark one off it, two that often merge."),
        Between(
            result, "similarity.tsv", "similarity", "Similarity of clusters", "correlation", ColourScale.Centred,
            "The Pearson correlation of the clusters' mean expression, over all marker genes."),
        result["cluster_tree.tsv"] is not { } merges ? null : new(
            "tree", "Tree of clusters",
            "Average linkage of that similarity. Clusters that join low down are alike in their markers.",
            Charts.Tree(merges, ("cluster", "1 − correlation"), result.Clusters.NameOf)),
        LevelTree.Of(result),
    ];

    private static Exhibit? Table(Result result)
    {
        if (result["clusters.tsv"] is not { } table) return null;
        var (clusters, markers) = (result.Clusters, MarkerExhibits.Ranked(result, "gene"));
        List<Field> fields = [.. table.Without(clusters.Names.SequenceEqual(clusters.Ids) ? "name" : null).Fields];
        Field Added(string name, Func<int, string> of) =>
            new(Column.Text(name, [.. Enumerable.Range(0, clusters.Count).Select(of)]), table.File);
        if (clusters.Stability.Any(double.IsFinite))
            fields.Insert(fields.FindIndex(field => field.Name == "stability") + 1, Added("verdict", clusters.Verdict));
        var caption = "A click on a heading sorts the table.";
        if (clusters.Count > 1 && result["coclustering.tsv"] is not null)
        {
            fields.Add(Added("put_with", cluster => string.Join(", ", Confusion.Of(result, cluster))));
            caption += " put_with says how often the repeated clusterings put a cluster's cells with those of another. Coarse "
                + "clusterings do that even to solid clusters that are related.";
        }
        if (markers.Any(own => own.Length > 0))
            fields.Add(Added("markers", cluster => string.Join(", ", markers[cluster].Take(MarkersListed))));
        return new("clusters", "All clusters", caption) { Table = table with { Fields = [.. fields] } };
    }

    private static Exhibit? CellCoClustering(Result result)
    {
        if (result["coclustering_cells.tsv"] is not { } bins) return null;
        var sizes = bins["cells"].Numbers;
        var caption = "How often two cells were put together, cluster by cluster, with each cluster's most confident cells "
            + "first. Solid clusters are dark squares on white; colour outside them shows which get confused."
            + (sizes.Max() > 1 ? $" Each row and column is the mean of up to {sizes.Max():N0} cells." : "");
        return new("coclustering", "Co-clustering of cells", caption, Square(
            result, bins.Without("cells"), "put together", ColourScale.Shares, "cells by cluster",
            Math.Clamp(result.Clusters.Count * Axis.LinePixels, 400, 900)).Outlined(square: true));
    }

    private static Exhibit? Between(
        Result result, string file, string name, string title, string unit, ColourScale scale, string caption) =>
        result[file] is { Rows: > 1 } table
            ? new(name, title, caption, Square(result, table, unit, scale, "cluster", pixels: null))
            : null;

    private static Figure Square(Result result, Sheet table, string unit, ColourScale scale, string label, int? pixels)
    {
        var columns = table.Without("cluster").Fields;
        if (columns.Length != table.Rows) throw table.Damaged("is not square");
        string[] names = [.. Enumerable.Range(0, table.Rows).Select(row => result.Clusters.NameOf(table["cluster"][row]))];
        double[] values = [.. Enumerable.Range(0, table.Rows).SelectMany(row => columns.Select(column => column.Numbers[row]))];
        var colours = Colouring.Of(unit, values, scale == ColourScale.Centred && values.Min() >= 0 ? ColourScale.Amounts : scale);
        return Charts.HeatMap(names, names, colours, (label, label), pixels is { } side ? (side, side) : null);
    }
}
