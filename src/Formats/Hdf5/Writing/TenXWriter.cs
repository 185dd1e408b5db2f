using System.Text;
using PureHDF;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>Writes 10x HDF5 as Cell Ranger 3 and later do.</summary>
internal static class TenXWriter
{
    /// <param name="stream">Must allow seeking and reading. It is left open.</param>
    /// <param name="counts">Stored as 32-bit integers if they all are.</param>
    public static void Write(Stream stream, NamedCounts counts)
    {
        const string Genome = "genome";
        var outline = counts.Outline();
        var matrix = new H5Group
        {
            ["barcodes"] = Datasets.Compressed(counts.CellNames),
            ["shape"] = new[] { counts.GeneIds.Length, counts.CellNames.Length },
            ["features"] = new H5Group
            {
                ["id"] = Datasets.Compressed(counts.GeneIds),
                ["name"] = Datasets.Compressed(counts.GeneSymbols),
                ["feature_type"] = Datasets.Compressed(counts.FeatureTypes),
                [Genome] = Datasets.Compressed(Array.ConvertAll(counts.GeneIds, _ => "")),
                ["_all_tag_keys"] = new[] { Genome },
            },
        };
        var fill = outline.FitsInt32 ? SparseDatasets.Add<int, long>(matrix, counts, outline)
            : outline.FitsSingle ? SparseDatasets.Add<float, long>(matrix, counts, outline)
            : SparseDatasets.Add<double, long>(matrix, counts, outline);

        // Readers of this format expect strings of fixed length, and PureHDF has one length for a whole file.
        string[][] texts = [counts.CellNames, counts.GeneIds, counts.GeneSymbols, counts.FeatureTypes, [Genome]];
        var longest = texts.Max(list => list.Max(Encoding.UTF8.GetByteCount));
        var file = new H5File { ["matrix"] = matrix };
        file.Attributes = new() { ["filetype"] = "matrix", ["version"] = 2L };
        using var writer = file.BeginWrite(stream, new(DefaultStringLength: longest + 1));
        fill(writer);
    }
}
