using PureHDF;
using ScClust.Formats.Export;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5.Writing;

/// <summary>What goes into an h5ad file beside the counts.</summary>
/// <param name="Obs">Missing is "" or NaN. Text that repeats or has gaps becomes categorical.</param>
internal sealed record AnnDataExtras(Column[] Obs)
{
    /// <summary>The names of columns that are categorical in any case, such as numbered clusters.</summary>
    public string[] Categorical { get; init; } = [];

    /// <summary>Embeddings with a point for every cell; NaN for a cell that has none.</summary>
    public (string Name, Points Points)[] Obsm { get; init; } = [];

    /// <summary>Strings, booleans, and numbers as int, long or double, which go into <c>uns["scclust"]</c>.</summary>
    public (string Name, object Value)[] Uns { get; init; } = [];
}

/// <summary>Writes h5ad in the encodings of anndata 0.8, which every later version reads.</summary>
internal static class AnnDataWriter
{
    private const string Index = "_index";

    // The names of the columns are one attribute, and HDF5 gives that 64 KiB.
    private const int MostColumns = 4000;

    /// <summary>h5py takes exactly this enumeration for a boolean.</summary>
    private enum Boolean : byte
    {
        FALSE,
        TRUE,
    }

    /// <summary>
    /// Makes the first pass and every check, and gives what writes the file once. Its stream must allow seeking and reading, as
    /// that of a <see cref="ResultFile"/> does, and is left open.
    /// </summary>
    /// <param name="names">Of the cells and genes.</param>
    /// <param name="chunks">In order; enumerated twice. Become X, as CSR of float32 unless that would round them.</param>
    /// <param name="extras">The rest.</param>
    /// <param name="notes">Told of columns that had to be renamed.</param>
    public static Action<Stream> Prepare(
        MatrixNames names, IEnumerable<PackedColumns> chunks, AnnDataExtras extras, List<string> notes)
    {
        if (extras.Obs.Length > MostColumns)
            throw new InputException($"An h5ad file is written with at most {MostColumns:N0} columns of metadata. Give fewer.");
        var (cells, outline) = (names.Cells.Length, CountsOutline.Of(names, chunks));
        var x = Encoded(new H5Group(), "csr_matrix", "0.1.0");
        x.Attributes["shape"] = new long[] { cells, names.GeneIds.Length };
        // SciPy wants indices and indptr of one type.
        var fill = (outline.FitsSingle, outline.Entries <= int.MaxValue) switch
        {
            (true, true) => SparseDatasets.Add<float, int>(x, chunks, outline),
            (true, false) => SparseDatasets.Add<float, long>(x, chunks, outline),
            (false, true) => SparseDatasets.Add<double, int>(x, chunks, outline),
            (false, false) => SparseDatasets.Add<double, long>(x, chunks, outline),
        };

        var obs = extras.Obs.Select(column => Encode(column, extras.Categorical.Contains(column.Name)));
        var settings = Dictionary(extras.Uns.Select(item => (item.Name, Scalar(item.Value))));
        var file = new H5File
        {
            ["X"] = x,
            ["obs"] = Frame(names.Cells, [.. ColumnNames.For(extras.Obs, Index, cells, notes).Zip(obs)]),
            ["var"] = Var(names),
            ["obsm"] = Dictionary(extras.Obsm.Select(item => (item.Name, Embedding(item.Points, cells)))),
            ["uns"] = Dictionary<H5Group>(extras.Uns.Length > 0 ? [("scclust", settings)] : []),
        };
        return stream =>
        {
            using var writer = Encoded(file, "anndata", "0.1.0").BeginWrite(stream);
            fill(writer);
        };
    }

    // As scanpy reads 10x: symbols in the index, which must not repeat, and ids beside it.
    private static H5Group Var(MatrixNames names)
    {
        var index = RepeatedNames.MakeCellsUnique(names.GeneSymbols, []);
        List<(string, H5Object)> columns =
            [("gene_ids", Strings(names.GeneIds)), ("feature_types", Labels(names.FeatureTypes))];
        if (!index.SequenceEqual(names.GeneSymbols)) columns.Add(("gene_symbols", Strings(names.GeneSymbols)));
        return Frame(index, columns);
    }

    private static H5Group Frame(string[] index, List<(string Name, H5Object Values)> columns)
    {
        var frame = Encoded(new H5Group { [Index] = Strings(index) }, "dataframe");
        frame.Attributes[Index] = Index;
        string[] order = [.. columns.Select(column => column.Name)];
        frame.Attributes["column-order"] = order.Length > 0 ? order : Array.Empty<double>();
        foreach (var (name, values) in columns) frame[name] = values;
        return frame;
    }

    private static H5Object Encode(Column column, bool isCategorical)
    {
        var (texts, numbers) = (column.Texts, column.Numbers);
        if (isCategorical || texts.Contains("") || texts.Distinct().Count() < texts.Length)
            return Labels(Annotations.AsTexts(column));
        if (texts.Length > 0) return Strings(texts);
        if (column.Digits > 0 || !numbers.All(number => double.IsNaN(number) || (long)number == number)) return List(numbers);

        var integers = List(Array.ConvertAll(numbers, number => double.IsNaN(number) ? 0 : (long)number));
        if (!numbers.Any(double.IsNaN)) return integers;
        var mask = List(Array.ConvertAll(numbers, number => double.IsNaN(number) ? Boolean.TRUE : Boolean.FALSE));
        return Encoded(new H5Group { ["values"] = integers, ["mask"] = mask }, "nullable-integer", "0.1.0");
    }

    private static H5Group Labels(string[] texts)
    {
        // Numbered labels come first and by size, so that plots put cluster 2 before cluster 10.
        string[] categories =
        [
            .. texts.Distinct().Where(text => text.Length > 0)
                .OrderBy(text => text.All(char.IsAsciiDigit) ? text.Length : int.MaxValue)
                .ThenBy(text => text, StringComparer.Ordinal),
        ];
        var codes = categories.Index().ToDictionary(category => category.Item, category => category.Index);
        var group = Encoded(new H5Group { ["categories"] = Strings(categories) }, "categorical");
        group["codes"] = List(Array.ConvertAll(texts, text => codes.GetValueOrDefault(text, -1)));
        group.Attributes["ordered"] = Boolean.FALSE;
        return group;
    }

    private static H5Dataset Embedding(Points points, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(points.Count, cells);
        return Encoded(new H5Dataset(points.Values, fileDims: [(ulong)cells, (ulong)points.Dimensions]), "array");
    }

    private static H5Dataset Scalar(object value) => value switch
    {
        string => Encoded(new H5Dataset(value), "string"),
        bool flag => Encoded(new H5Dataset(flag ? Boolean.TRUE : Boolean.FALSE), "numeric-scalar"),
        int or long or double => Encoded(new H5Dataset(value), "numeric-scalar"),
        _ => throw new ArgumentException($"A {value.GetType().Name} cannot go into uns.", nameof(value)),
    };

    private static H5Group Dictionary<T>(IEnumerable<(string Name, T Value)> items) where T : H5Object
    {
        var group = Encoded(new H5Group(), "dict", "0.1.0");
        foreach (var (name, value) in items) group.Add(name, value);
        return group;
    }

    private static H5Dataset Strings(string[] texts) => Encoded(new H5Dataset(texts), "string-array");

    private static H5Dataset List<T>(T[] values) => Encoded(new H5Dataset(values), "array");

    private static T Encoded<T>(T element, string type, string version = "0.2.0") where T : H5Object
    {
        (element.Attributes["encoding-type"], element.Attributes["encoding-version"]) = (type, version);
        return element;
    }
}
