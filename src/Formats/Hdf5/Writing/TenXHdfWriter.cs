using System.Text;
using PureHDF;
using ScClust.Formats.Export;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>Writes 10x HDF5 as Cell Ranger 3 and later do.</summary>
internal static class TenXHdfWriter
{
    /// <param name="stream">Must allow seeking and reading. It is left open.</param>
    /// <param name="names">Of the cells and genes.</param>
    /// <param name="chunks">In order; enumerated twice. Stored as 32-bit integers if they all are.</param>
    public static void Write(Stream stream, MatrixNames names, IEnumerable<PackedColumns> chunks)
    {
        const string Genome = "genome";
        var outline = CountsOutline.Of(names, chunks);
        var matrix = new H5Group
        {
            ["barcodes"] = Datasets.Compressed(names.Cells),
            ["shape"] = new[] { names.GeneIds.Length, names.Cells.Length },
            ["features"] = new H5Group
            {
                ["id"] = Datasets.Compressed(names.GeneIds),
                ["name"] = Datasets.Compressed(names.GeneSymbols),
                ["feature_type"] = Datasets.Compressed(names.FeatureTypes),
                [Genome] = Datasets.Compressed(Array.ConvertAll(names.GeneIds, _ => "")),
                ["_all_tag_keys"] = new[] { Genome },
            },
        };
        var fill = outline.FitsInt32 ? SparseDatasets.Add<int, long>(matrix, chunks, outline)
            : outline.FitsSingle ? SparseDatasets.Add<float, long>(matrix, chunks, outline)
            : SparseDatasets.Add<double, long>(matrix, chunks, outline);

        // Readers of this format expect strings of fixed length, and PureHDF has one length for a whole file.
        string[][] texts = [names.Cells, names.GeneIds, names.GeneSymbols, names.FeatureTypes, [Genome]];
        var longest = texts.Max(list => list.Max(Encoding.UTF8.GetByteCount));
        var file = new H5File { ["matrix"] = matrix };
        file.Attributes = new() { ["filetype"] = "matrix", ["version"] = 2L };
        using var writer = file.BeginWrite(stream, new(DefaultStringLength: longest + 1));
        fill(writer);
    }
}
