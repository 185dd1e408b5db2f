using System.Net;
using System.Text.RegularExpressions;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>Loom: a dense matrix with features in rows, and attributes whose names are a matter of custom.</summary>
internal static partial class LoomFormat
{
    private static readonly string[] CellColumns =
        ["CellID", "obs_names", "cell_names", "cell_id", "cell_name", "barcode", "barcodes", "colnames", "_index", "index"];

    private static readonly string[] FeatureIndexes = ["var_names", "_index", "index"];

    public static bool Matches(HdfNode root) => root.Has("matrix") && (root.Has("row_attrs") || root.Has("col_attrs"));

    public static HdfContent Read(HdfFile file, InputOptions options, List<string> notes)
    {
        var cellsInRows = options.CellsIn == CellsIn.Rows;
        var (cellSide, featureSide) = cellsInRows ? ("row_attrs", "col_attrs") : ("col_attrs", "row_attrs");
        var (cellGroup, featureGroup) = (file.Root[cellSide], file.Root[featureSide]);
        List<Layer> layers =
        [
            At(Layer.Main, "matrix", cellsInRows),
            .. (file.Root.Find("layers")?.Names ?? []).Select(name => At($"layers/{name}", $"layers/{name}", cellsInRows)),
            .. cellGroup.Names.Where(name => IsMatrix(cellGroup[name]))
                .Select(name => At($"{cellSide}/{name}", $"{cellSide}/{name}", true) with { IsEmbedding = true }),
        ];
        var layer = Layers.Choose(file, layers, options, notes);
        var matrix = layer.Open(file);

        var cells = Open(cellGroup, matrix.Cells);
        var index = cells.FirstOf(CellColumns) ?? Distinguishing(cellGroup, cells, "cells", notes);
        var features = layer.IsEmbedding
            ? FeatureNames.Numbered(layer.ShortName, matrix.Features)
            : ReadFeatures(featureGroup, Open(featureGroup, matrix.Features), notes);
        var format = $"loom, {InputFile.Quote(layer.Name)}, cells in {(cellsInRows ? "rows" : "columns")}";
        return new(format, layer, matrix, cells.Texts(index), features, cells.AllBut(index, notes));
    }

    private static Layer At(string name, string path, bool cellsInRows) =>
        new(name, file => new DenseArray(file.Root[path].AsArray(), cellsInRows));

    private static bool IsMatrix(HdfNode node) => node.Shape is [_, > 1];

    private static FeatureNames ReadFeatures(HdfNode group, Annotations columns, List<string> notes) =>
        FeatureNames.From(columns, columns.FirstOf(FeatureIndexes))
        ?? FeatureNames.From(columns, Distinguishing(group, columns, "features", notes))!;

    /// <summary>Where no attribute has a customary name: the first of text that tells all items apart.</summary>
    private static string Distinguishing(HdfNode group, Annotations columns, string items, List<string> notes)
    {
        var name = Array.Find(columns.Names, name => group[name].IsText && IsDistinct(columns.Texts(name)))
            ?? throw group.File.Fault($"nothing in {group.What} names the {items}. Add CellID for cells and Gene for genes.");
        notes.Add($"The {items} are named by the attribute {InputFile.Quote(name)}, as there is none of a customary name.");
        return name;

        static bool IsDistinct(string[] names) => names.Distinct().Count() == names.Length;
    }

    private static Annotations Open(HdfNode group, int length)
    {
        return new(group, [.. group.Names.Where(name => !IsMatrix(group[name]))], length, Read);

        Column Read(string name)
        {
            var list = group[name].AsArray();
            var column = Annotations.ReadList(name, list, length);
            // Before version 3, loom was ASCII, with other letters as XML character references.
            return list.Type.Kind == ElementKind.FixedText ? Column.Text(name, Array.ConvertAll(column.Texts, Unescape)) : column;
        }
    }

    private static string Unescape(string text) => Reference().Replace(text, match => WebUtility.HtmlDecode(match.Value));

    [GeneratedRegex(@"&#\d+;")]
    private static partial Regex Reference();
}
