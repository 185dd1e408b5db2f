using System.Numerics;
using PureHDF;
using ScClust.Formats.Export;
using ScClust.Formats.Results;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>Writes loom 3.0, a strip of cells at a time.</summary>
internal static class LoomWriter
{
    private const int TileGenes = 64, MostTileCells = 256, StripValues = 1 << 24;

    /// <param name="stream">Must allow seeking and reading. It is left open.</param>
    /// <param name="names">Of the cells and genes.</param>
    /// <param name="chunks">In order; enumerated twice. Stored as float32 unless that would round them.</param>
    /// <param name="metadata">Becomes attributes of the cells.</param>
    /// <param name="notes">Told of columns that had to be renamed.</param>
    public static void Write(
        Stream stream, MatrixNames names, IEnumerable<PackedColumns> chunks, Column[] metadata, List<string> notes)
    {
        const string Index = "CellID";
        var cells = new H5Group { [Index] = new H5Dataset(names.Cells) };
        foreach (var (column, name) in metadata.Zip(ColumnNames.For(metadata, Index, names.Cells.Length, notes)))
            cells[name] = new H5Dataset(column.Texts.Length > 0 ? column.Texts : column.Numbers);
        var file = new H5File
        {
            ["attrs"] = new H5Group { ["LOOM_SPEC_VERSION"] = "3.0.0" },
            ["col_attrs"] = cells,
            ["row_attrs"] = new H5Group
            {
                ["Accession"] = new H5Dataset(names.GeneIds),
                ["Gene"] = new H5Dataset(names.GeneSymbols),
                ["feature_types"] = new H5Dataset(names.FeatureTypes),
            },
            ["layers"] = new H5Group(),
            ["col_graphs"] = new H5Group(),
            ["row_graphs"] = new H5Group(),
        };
        if (CountsOutline.Of(names, chunks).FitsSingle) Write<float>(stream, file, names, chunks);
        else Write<double>(stream, file, names, chunks);
    }

    private static void Write<T>(Stream stream, H5File file, MatrixNames names, IEnumerable<PackedColumns> chunks)
        where T : INumberBase<T>
    {
        var (genes, cells) = (names.GeneIds.Length, names.Cells.Length);
        var widest = Math.Clamp(StripValues / genes, 1, Math.Min(cells, MostTileCells));
        var matrix = new StreamedDataset<T>([genes, cells], [Math.Min(genes, TileGenes), widest]);
        file["matrix"] = matrix.Dataset;
        using var writer = file.BeginWrite(stream);

        var strip = new T[genes * widest];
        var (first, filled) = (0, 0);
        foreach (var chunk in chunks)
        {
            var reader = chunk.AsMatrix().Read(Axis.Columns);
            for (var column = 0; column < chunk.Columns; column++)
            {
                var width = Math.Min(widest, cells - first);
                var entries = reader.Sparse(column);
                for (var i = 0; i < entries.Count; i++)
                    strip[entries.Indices[i] * width + filled] = T.CreateTruncating(entries.Values[i]);
                if (++filled < width) continue;
                matrix.Write(writer, strip.AsMemory(0, genes * width), [0, first], [genes, width]);
                Array.Clear(strip);
                (first, filled) = (first + width, 0);
            }
        }
        ArgumentOutOfRangeException.ThrowIfNotEqual(first, cells);
    }
}
