using System.Numerics.Tensors;
using System.Text.RegularExpressions;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Hdf5;

/// <summary>A 10x HDF5, h5ad or loom file. The content says which, whatever the file is called.</summary>
internal sealed class HdfSource(Layer layer, int[] rowMap, NaOption missing, long entries) : CountSource
{
    private static readonly string[] Extensions = [".h5", ".hdf5", ".h5ad", ".loom"];

    public static CountSource? TryOpen(string path, InputOptions options)
    {
        if (!File.Exists(path)) return null;
        using var file = HdfFile.TryOpen(path);
        if (file is null) return RefuseByName(path);

        var notes = new List<string>();
        var (format, layer, matrix, cells, names, metadata) = ReadContent(file, options, notes);
        if (matrix.Note is { } note) notes.Add(note);
        if (Array.IndexOf(cells, "") is >= 0 and var unnamed)
            throw file.Fault($"cell {unnamed + 1:N0} has no name. Give every cell one.");
        if (options is { CellsIn: CellsIn.Auto, Values: not ValuesOption.Distances } && LooksTransposed(cells, names.Ids))
        {
            throw matrix.Fault(
                $"looks transposed: its cells have names such as {InputFile.Quote(cells[0])} and its genes such as "
                + $"{InputFile.Quote(names.Ids[0])}. Say where the cells are with --cells-in rows or --cells-in columns.");
        }

        var skipped = options.Na == NaOption.Refuse ? null : SettleMissing(matrix, options, notes);
        var rows = FeatureSelection.Select(path, names.Ids, names.Symbols, names.Types, names.Genomes, options, notes, skipped);
        var sample = matrix.Sample(rows.RowMap);
        var isEmbedding = layer.IsEmbedding && options.Values == ValuesOption.Auto;
        var values = isEmbedding ? ValueKind.Features : sample.Survey.Resolve(options, notes);
        var entries = matrix.EntryCount ?? sample.Entries ?? (long)matrix.Cells * matrix.Features;
        return new HdfSource(layer, rows.RowMap, options.Na, entries)
        {
            Format = $"{format} ({matrix.Encoding})",
            Files = [path],
            CellNames = RepeatedNames.MakeCellsUnique(cells, notes),
            GeneIds = rows.Ids,
            GeneSymbols = rows.Symbols,
            FeatureTypes = rows.Types,
            Values = values,
            Metadata = metadata,
            MostlyEmpty = matrix.EntryCount is { } count && EmptyDroplets.Dominate(matrix.Cells, matrix.Features, count, notes),
            Notes = [.. notes],
        };
    }

    public override void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        using var file = HdfFile.TryOpen(Files[0]) ?? throw NotHdf5(Files[0]);
        var matrix = layer.Open(file);
        if (matrix.Cells != CellNames.Length || matrix.Features != rowMap.Length) throw file.Changed();
        try
        {
            var batches = matrix.Entries(options.Threads, batch => CheckValues(matrix, batch));
            EntryChunks.Build(batches, entries, Layout, rowMap, options, sink, progress, cancellation);
        }
        catch (RepeatedEntryException repeated)
        {
            throw matrix.Fault(
                $"has two entries for one gene in cell {InputFile.Quote(CellNames[repeated.Cell])}. "
                + "Add them up, as SciPy's sum_duplicates() does, and save the file again.");
        }
    }

    private static HdfContent ReadContent(HdfFile file, InputOptions options, List<string> notes)
    {
        var root = file.Root;
        if (root.Has("mod"))
            throw file.Fault("this is a MuData file. Save one modality, as in mdata[\"rna\"].write(\"rna.h5ad\").");
        if (AnnDataFormat.Matches(root)) return AnnDataFormat.Read(file, options, notes);
        if (LoomFormat.Matches(root)) return LoomFormat.Read(file, options, notes);
        if (TenXFormat.Matches(root)) return TenXFormat.Read(file, options);
        throw file.Fault(
            root.Has("assays") ? "this is an h5Seurat file. Convert it with SeuratDisk::Convert(file, dest = \"h5ad\")."
            : root.Has("umi") ? "this file lists molecules and holds no matrix. Give filtered_feature_bc_matrix.h5."
            : $"this HDF5 file, which holds {InputFile.Quote(string.Join(", ", root.Names))}, is not 10x HDF5, h5ad or loom. "
                + "Export the counts as one of those.");
    }

    private static CountSource? RefuseByName(string path) =>
        Extensions.Any(extension => path.EndsWith(extension + ".gz", StringComparison.OrdinalIgnoreCase))
            ? throw new InputException($"{path}: HDF5 cannot be read through gzip. Unpack the file with gunzip first.")
        : Extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)) ? throw NotHdf5(path)
        : null;

    private static InputException NotHdf5(string path) =>
        new($"{path}: despite its name, this is not an HDF5 file. {InputFile.FetchAgain}");

    // A table of genes by cells that scanpy read without .T is saved this way round.
    private static bool LooksTransposed(string[] cells, string[] genes)
    {
        return Mostly(genes, NameClues.Cell()) && !Mostly(genes, NameClues.GeneId()) && !Mostly(cells, NameClues.Cell());

        static bool Mostly(string[] names, Regex clue) => 2 * names.Take(100).Count(clue.IsMatch) > Math.Min(names.Length, 100);
    }

    private static HashSet<int> SettleMissing(StoredMatrix matrix, InputOptions options, List<string> notes)
    {
        var (rows, count) = (new HashSet<int>(), 0L);
        foreach (var batch in matrix.Entries(threads: 1))
        {
            for (var i = 0; i < batch.Count; i++)
            {
                if (!double.IsNaN(batch.Values[i])) continue;
                rows.Add(batch.Rows[i]);
                count++;
            }
        }
        return MissingValues.Settle(count, rows, options, notes);
    }

    private void CheckValues(StoredMatrix matrix, EntryBatch batch)
    {
        var values = batch.Values.AsSpan(0, batch.Count);
        if (values.IsEmpty) return;
        // Both are NaN if any value is.
        if ((Values.Problem(TensorPrimitives.Min(values)) ?? Values.Problem(TensorPrimitives.Max(values))) is null) return;

        for (var i = 0; i < values.Length; i++)
        {
            if (Values.Problem(values[i]) is not { } problem) continue;
            var (gene, isMissing) = (rowMap[batch.Rows[i]], double.IsNaN(values[i]));
            values[i] = 0;
            if (gene < 0 || (isMissing && missing == NaOption.Zero)) continue;
            var place = $"{InputFile.Quote(GeneSymbols[gene])} of cell {InputFile.Quote(CellNames[batch.Cells[i]])}";
            if (isMissing) problem = $"a missing value. {InputOptions.NaRemedy}";
            throw matrix.File.Fault($"in {matrix.What}, {place} has {problem}");
        }
    }
}
