using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>AnnData's h5ad: cells in rows, described by obs, and features in columns, described by var.</summary>
internal static class AnnDataFormat
{
    public static bool Matches(HdfNode root) => root.Text("encoding-type") == "anndata" || (root.Has("obs") && root.Has("var"));

    public static HdfContent Read(HdfFile file, InputOptions options, List<string> notes)
    {
        var cellsInRows = options.CellsIn != CellsIn.Columns;
        var layer = Layers.Choose(file, [.. ListLayers(file.Root, cellsInRows)], options, notes);
        var matrix = layer.Open(file);
        var columns = layer.Name != Layer.Raw ? "var" : file.Root.Has("raw.X") ? "raw.var" : "raw/var";
        var (cells, index) = DataFrames.Open(file.Root[cellsInRows ? "obs" : columns], matrix.Cells);
        var features = layer.IsEmbedding
            ? FeatureNames.Numbered(layer.ShortName, matrix.Features)
            : ReadFeatures(file.Root[cellsInRows ? columns : "obs"], matrix.Features);
        var format = $"h5ad, {InputFile.Quote(layer.Name)}, cells in {(cellsInRows ? "rows" : "columns")}";
        return new(format, layer, matrix, cells.Texts(index), features, cells.AllBut(index, notes));
    }

    private static FeatureNames ReadFeatures(HdfNode frame, int count)
    {
        var (columns, index) = DataFrames.Open(frame, count);
        return FeatureNames.From(columns, index)!;
    }

    private static IEnumerable<Layer> ListLayers(HdfNode root, bool cellsInRows)
    {
        if (Present(root, "X") is not null) yield return At(Layer.Main, "X");
        if (root.Has("raw.X")) yield return At(Layer.Raw, "raw.X");
        else if (Present(root, "raw/X") is not null) yield return At(Layer.Raw, "raw/X");
        foreach (var name in Present(root, "layers")?.Names ?? []) yield return At($"layers/{name}", $"layers/{name}");

        if (!cellsInRows || Present(root, "obsm") is not { } obsm) yield break;
        foreach (var name in obsm.Names) yield return At($"obsm/{name}", $"obsm/{name}") with { IsEmbedding = true };
        // Before anndata 0.7, the embeddings were the fields of one list of records.
        foreach (var field in obsm.IsDataset ? obsm.AsArray().Type.Members : [])
            yield return new($"obsm/{field.Name}", file => OpenField(file.Root["obsm"], field.Name), IsEmbedding: true);

        Layer At(string name, string path) => new(name, file => OpenMatrix(file.Root[path], cellsInRows));
    }

    // From anndata 0.12, None is written as an element.
    private static HdfNode? Present(HdfNode root, string path) =>
        root.Find(path) is { } node && node.Text("encoding-type") != "null" ? node : null;

    private static DenseArray OpenField(HdfNode records, string name) => new(records.AsArray().Field(name), cellsInRows: true);

    private static StoredMatrix OpenMatrix(HdfNode node, bool cellsInRows)
    {
        if (node.IsDataset) return new DenseArray(node.AsArray(), cellsInRows);
        var encoding = node.Text("encoding-type") ?? node.Text("h5sparse_format") ?? "none";
        if (encoding is not ("csr_matrix" or "csr" or "csc_matrix" or "csc"))
        {
            throw node.File.Fault(
                $"{node.What} has the encoding {InputFile.Quote(encoding)}, which is not read as a matrix. "
                + "Store it as a NumPy array, or as a CSR or CSC matrix.");
        }
        var shape = node.Attribute("shape") ?? node.Attribute("h5sparse_shape") ?? throw node.File.Damaged(node.What);
        return new SparseGroup(node, shape.Numbers<long>(), byRows: encoding is "csr_matrix" or "csr", cellsInRows);
    }
}
