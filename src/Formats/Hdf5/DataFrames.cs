using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>The obs and var of an h5ad file, in every encoding that anndata has had.</summary>
internal static class DataFrames
{
    /// <summary>The columns, and which of them is the index.</summary>
    public static (Annotations Columns, string Index) Open(HdfNode frame, int length) =>
        frame.IsDataset ? OpenRecords(frame, length) : OpenGroup(frame, length);

    // Before anndata 0.7: a list of records, the index first, with the categories of all frames in uns.
    private static (Annotations, string) OpenRecords(HdfNode frame, int length)
    {
        var records = frame.AsArray();
        if (records.Type is not { Kind: ElementKind.Record, Members.Length: > 0 }) throw frame.File.Damaged(frame.What);
        var names = Array.ConvertAll(records.Type.Members, member => member.Name);
        return (new(frame, names, length, Read), names[0]);

        Column Read(string name)
        {
            var column = Annotations.ReadList(name, records.Field(name), length);
            var categories = column.Numbers.Length > 0 ? frame.File.Root.Find($"uns/{name}_categories") : null;
            return categories is null ? column : Decode(column, categories);
        }
    }

    private static (Annotations, string) OpenGroup(HdfNode frame, int length)
    {
        var index = frame.Text("_index") ?? (frame.Has("index") && !frame.Has("_index") ? "index" : "_index");
        // An empty order is stored as numbers.
        var order = frame.Attribute("column-order") switch
        {
            null => frame.Names.Where(name => name != "__categories"),
            { Type.IsText: true } listed => listed.Texts(),
            _ => [],
        };
        return (new(frame, [.. order.Prepend(index).Distinct()], length, name => ReadColumn(name, frame[name], length)), index);
    }

    private static Column ReadColumn(string name, HdfNode node, int length)
    {
        if (!node.IsDataset && node.Has("codes"))
            return Decode(Annotations.ReadList(name, node["codes"].AsArray(), length), node["categories"]);
        var column = ReadValues(name, node, length);
        // anndata 0.7 points from the codes to their categories.
        return node.Attribute("categories") is { } reference ? Decode(column, reference.Target()) : column;
    }

    /// <summary>A plain list, or a nullable one of numbers, booleans or strings.</summary>
    private static Column ReadValues(string name, HdfNode node, int? length)
    {
        if (node.IsDataset) return Annotations.ReadList(name, node.AsArray(), length);
        if (!node.Has("values") || !node.Has("mask"))
        {
            var encoding = InputFile.Quote(node.Text("encoding-type") ?? "none");
            throw node.File.Fault($"{node.What} has the encoding {encoding}, which is not read. Store it as strings or numbers.");
        }

        var (column, mask) = (Annotations.ReadList(name, node["values"].AsArray(), length), node["mask"].AsArray());
        if (mask.Count != column.Length) throw node.File.Damaged(mask.What);
        var isMissing = mask.Numbers<byte>();
        for (var i = 0; i < isMissing.Length; i++)
        {
            if (isMissing[i] == 0) continue;
            if (column.Texts.Length > 0) column.Texts[i] = "";
            else column.Numbers[i] = double.NaN;
        }
        return column;
    }

    private static Column Decode(Column codes, HdfNode categories)
    {
        var labels = Annotations.AsTexts(ReadValues(codes.Name, categories, length: null));
        if (codes.Texts.Length > 0 || !codes.Numbers.All(code => double.IsInteger(code) && code >= -1 && code < labels.Length))
            throw categories.File.Damaged($"the column {InputFile.Quote(codes.Name)}, whose codes do not fit its categories");
        return Column.Text(codes.Name, Array.ConvertAll(codes.Numbers, code => code < 0 ? "" : labels[(int)code]));
    }
}
