using ScClust.Formats.Hdf5.Container;
using ScClust.Numerics;

namespace ScClust.Formats.Hdf5;

internal static class Embeddings
{
    /// <summary>A matrix in the obsm of an h5ad file, with its NaNs; null if the file has none of that name.</summary>
    public static Points? Read(string path, string name, int cells)
    {
        using var file = HdfFile.TryOpen(path)
            ?? throw new InputException($"{path} is not an h5ad file. Restore it, or delete it.");
        if (file.Root.Find($"obsm/{name}")?.AsArray() is not { } array) return null;
        if (!array.Type.IsNumber || array.Rows != cells || array.Columns == 0 || array.Count > Array.MaxLength)
            throw file.Fault($"{name} does not have a row of numbers for each cell. Restore the file, or delete it.");
        var values = new float[array.Count];
        new TileReader(array).Visit(
            new(0, array.Rows, 0, array.Columns),
            (run, row, column) => Numbers.Convert(array.Type, run.Span, values.AsSpan((int)(row * array.Columns + column))));
        return new((int)array.Columns, values);
    }
}
