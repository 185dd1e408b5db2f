using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>Cell Ranger's matrix: in the group "matrix" from version 3 on, and before that in a group for each genome.</summary>
internal static class TenXFormat
{
    public static bool Matches(HdfNode root) => IsVersion3(root) || Genomes(root).Length > 0;

    public static HdfContent Read(HdfFile file, InputOptions options)
    {
        options.RefuseLayer(file.Path);
        if (options.CellsIn == CellsIn.Rows)
            throw file.Fault("10x HDF5 always has cells in columns. Give --cells-in columns.");
        var isVersion3 = IsVersion3(file.Root);
        var name = isVersion3 ? "matrix" : ChooseGenome(file, options.Genome);
        var layer = new Layer(name, opened => OpenMatrix(opened.Root[name]));
        var (group, matrix) = (file.Root[name], layer.Open(file));

        var features = isVersion3
            ? new FeatureNames(
                List("features/id"), IfAny("features/name"), IfAny("features/feature_type"), IfAny("features/genome"))
            : new(List("genes"), IfAny("gene_names"), Genomes: [.. Enumerable.Repeat(name, matrix.Features)]);
        var format = isVersion3 ? "10x HDF5 v3" : $"10x HDF5 v2, genome {InputFile.Quote(name)}";
        return new($"{format}, cells in columns", layer, matrix, List("barcodes", matrix.Cells), features, []);

        string[]? IfAny(string path) => group.Find(path) is null ? null : List(path);

        string[] List(string path, int? length = null) =>
            Annotations.AsTexts(Annotations.ReadList(path, group[path].AsArray(), length ?? matrix.Features));
    }

    private static SparseGroup OpenMatrix(HdfNode group) =>
        new(group, group["shape"].AsArray().Numbers<long>(), byRows: false, cellsInRows: false);

    private static bool IsVersion3(HdfNode root) => root.Find("matrix/features") is not null;

    private static string[] Genomes(HdfNode root) =>
        [.. root.Names.Where(name => root.Find(name) is { } group && group.Has("genes") && group.Has("indptr"))];

    // Each genome has its own barcodes, so they cannot be stacked.
    private static string ChooseGenome(HdfFile file, string? wanted)
    {
        var genomes = Genomes(file.Root);
        if (wanted is null ? genomes.Length == 1 : genomes.Contains(wanted)) return wanted ?? genomes[0];
        var cause = wanted is null ? "the file has a matrix for each genome" : $"there is no genome {InputFile.Quote(wanted)}";
        throw file.Fault($"{cause}. Give --genome one of: {string.Join(", ", genomes.Select(name => InputFile.Quote(name)))}.");
    }
}
