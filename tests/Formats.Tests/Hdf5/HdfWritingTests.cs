using System.Text.Json;
using CsCheck;
using ScClust.Formats.Export;
using ScClust.Formats.Hdf5.Writing;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Tests.MatrixMarket;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Tests.Hdf5;

internal sealed record NamedCounts(MatrixNames Names, PackedColumns[] Chunks);

public class HdfWritingTests
{
    public static TheoryData<string> Kinds => ["h5ad", "h5", "loom"];

    [SkippableFact]
    public void WrittenFiles_OpenInAnnDataAndH5py()
    {
        // check_written.py holds the expected values.
        var cells = Arrays.Sequence(700);
        var counts = Counts(300, cells.Length, (gene, cell) => (cell + gene) % 3 * (cell + 1));
        var bare = Counts(2, 2, (_, _) => 0);
        Column[] obs =
        [
            Column.Whole("cluster", [.. cells.Select(cell => cell % 12)], missing: 0),
            Column.Fixed("confidence", [.. cells.Select(cell => cell == 0 ? double.NaN : cell / 4.0)], 3),
            Column.Whole("umis", cells),
            Column.Whole("age", cells, missing: 0),
            Column.Text("CD4/CD8", [.. cells.Select(cell => cell == 0 ? "" : "β")]),
            Column.Text("_index", [.. cells.Select(cell => $"n{cell}")]),
            Column.Text("blank", [.. cells.Select(_ => "")]),
        ];
        var extras = new AnnDataExtras(obs)
        {
            Categorical = ["cluster"],
            Obsm = [("X_umap", new(2, [.. Enumerable.Range(0, 2 * cells.Length).Select(i => (float)i)]))],
            Uns = [("version", "1.2"), ("seed", 3), ("resolution", 0.5), ("map", true)],
        };

        var notes = new List<string>();
        using var scratch = new ScratchFolder();
        using var folder = ResultFolder.Open(scratch.Root, [], force: false, mark: "result.h5ad");
        folder.Publish(
        [
            new("result.h5ad", AnnDataWriter.Prepare(counts.Names, counts.Chunks, extras, notes)),
            new("bare.h5ad", AnnDataWriter.Prepare(bare.Names, bare.Chunks, new([]), [])),
            new("matrix.h5", stream => TenXHdfWriter.Write(stream, counts.Names, counts.Chunks)),
            new("matrix.loom", stream => LoomWriter.Write(stream, counts.Names, counts.Chunks, obs, [])),
        ]);
        Assert.Equal(2, notes.Count);
        Python.Run("check_written.py", scratch.Root);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnyMatrix_IsReadBackAsWritten(string kind)
    {
        double[] scales = [1, 300, 70_000, 3e9, 0.25, 0.1, -1];
        Gen.Select(Gen.Int[1, 200], Gen.Int[1, 900], Gen.Int[1, 9], Gen.Int[0, scales.Length - 1], Gen.Int[1, 4]).Sample(
            (genes, cells, gap, scale, threads) => AssertRoundTrip(
                kind, Counts(genes, cells, (gene, cell) => (gene + cell) % gap == 0 ? scales[scale] * (cell % 7) : 0), threads),
            seed: "000000000001", iter: 15, threads: 1);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ManyGenes_AreReadBackAsWritten(string kind) =>
        AssertRoundTrip(kind, Counts(70_000, 20, (gene, cell) => (gene + cell) % 4 == 0 ? cell : 0), threads: 3);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void OneEntry_IsReadBackAsWritten(string kind) => AssertRoundTrip(kind, Counts(1, 1, (_, _) => 5), threads: 1);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void LongNames_AreReadBackAsWritten(string kind)
    {
        // Shuffled by PureHDF, strings of over 16 bytes come back scrambled.
        var counts = Counts(40, 100, (gene, cell) => gene + cell);
        string[] Long(string[] names) => Array.ConvertAll(names, name => $"AAACATACAACCACGT{name}-1");
        var names = counts.Names with { Cells = Long(counts.Names.Cells), GeneIds = Long(counts.Names.GeneIds) };
        AssertRoundTrip(kind, counts with { Names = names }, threads: 1);
    }

    /// <summary>The chunks are those of the Matrix Market reader.</summary>
    internal static NamedCounts Counts(int genes, int cells, Func<int, int, double> value)
    {
        var entries = Enumerable.Range(0, cells)
            .SelectMany(cell => Enumerable.Range(0, genes).Select(gene => new Entry(gene + 1, cell + 1, value(gene, cell))));
        using var twin = new TenXSample(genes, cells, [.. entries.Where(entry => entry.Value != 0)]);
        var chunks = TenXSample.Chunks(CountSources.Open(twin.Root, new(ValuesOption.Features)), new());
        var names = new MatrixNames(
            Names(cells, i => $"cé{i}"), Names(genes, i => $"id{i}"), Names(genes, i => $"g{Math.Max(i - 1, 0)}"),
            Names(genes, _ => FeatureSelection.GeneType));
        return new(names, chunks);

        static string[] Names(int count, Func<int, string> name) => [.. Enumerable.Range(0, count).Select(name)];
    }

    internal static void Write(string path, NamedCounts counts)
    {
        using var stream = File.Create(path);
        if (Path.GetExtension(path) == ".h5ad") AnnDataWriter.Prepare(counts.Names, counts.Chunks, new([]), [])(stream);
        else if (Path.GetExtension(path) == ".h5") TenXHdfWriter.Write(stream, counts.Names, counts.Chunks);
        else LoomWriter.Write(stream, counts.Names, counts.Chunks, [], []);
    }

    private static void AssertRoundTrip(string kind, NamedCounts counts, int threads)
    {
        using var folder = new ScratchFolder();
        Write(folder[$"counts.{kind}"], counts);
        var source = CountSources.Open(folder[$"counts.{kind}"]);
        var read = new NamedCounts(MatrixNames.Of(source), TenXSample.Chunks(source, new(threads)));
        Assert.Equal(JsonSerializer.Serialize(counts), JsonSerializer.Serialize(read));
    }
}
