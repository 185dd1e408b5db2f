using System.Text.Json;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.MatrixMarket;
using static ScClust.Formats.Tests.Hdf5.H5pySamples;

namespace ScClust.Formats.Tests.Hdf5;

/// <summary>Expected values are those that write_samples.py gave to h5py.</summary>
[Collection(nameof(H5pySamples))]
public class HdfReadingTests(H5pySamples samples)
{
    [SkippableFact]
    public void EveryEncoding_GivesTheChunksOfMatrixMarket()
    {
        using var twin = new TenXSample(Genes, Cells, Counts);
        var expected = JsonSerializer.Serialize(TenXSample.Chunks(twin.Open(), new()));
        var files = Directory.GetFiles(samples.Root, "same-*");
        Assert.Equal(62, files.Length);
        Assert.All(files, file =>
        {
            var source = CountSources.Open(file);
            Assert.Equal(Enumerable.Range(0, Cells).Select(cell => $"c{cell}"), source.CellNames);
            Assert.Equal(Enumerable.Range(0, Genes).Select(gene => $"g{gene}"), source.GeneSymbols);
            Assert.Equal(ValueKind.Counts, source.Values);
            Assert.Equal(expected, JsonSerializer.Serialize(TenXSample.Chunks(source, new(Threads: 3))));
        });
    }

    [SkippableTheory]
    [InlineData("counts-in-x.h5ad", null)]
    [InlineData("counts-in-layer.h5ad", "X holds lognorm values, so the counts in \"layers/counts\" are read")]
    [InlineData("counts-in-raw.h5ad", "X holds scaled values, so the counts in \"raw\" are read")]
    [InlineData("counts-in-other.h5ad", "the counts in \"layers/umis\" are read")]
    [InlineData("counts-without-x.h5ad", "X is missing")]
    [InlineData("same-unwritten.h5ad", "never written")]
    public void Counts_AreFoundWithANote(string file, string? note)
    {
        var source = samples.Open(file);
        Assert.Equal(Counts, Read(source));
        if (note is null) Assert.Empty(source.Notes);
        else Assert.Contains(note, Assert.Single(source.Notes));
    }

    [SkippableFact]
    public void X_IsKeptIfAskedForOrIfOtherCountsArePartial()
    {
        Assert.Equal(ValueKind.LogNormalised, samples.Open("counts-in-layer.h5ad", new(Layer: "X")).Values);
        Assert.Contains("\"X\"", samples.Open("counts-in-layer.h5ad", new(ValuesOption.Lognorm)).Format);
        var source = samples.Open("counts-nowhere.h5ad");
        Assert.Equal(ValueKind.LogNormalised, source.Values);
        Assert.Contains("--layer chooses one of: \"layers/spliced\"", source.Notes[0]);
    }

    [SkippableFact]
    public void Raw_HasItsOwnGenes() => Assert.Equal(9, samples.Open("counts-in-other.h5ad", new(Layer: "raw")).GeneIds.Length);

    [SkippableTheory]
    [InlineData("counts-in-x.h5ad", "X_pca", "X_pca_3", -1)]
    [InlineData("counts-in-x.h5ad", "obsm/X_pca", "X_pca_3", -1)]
    [InlineData("annotated.loom", "tsne", "tsne_2", 0)]
    public void Embedding_IsReadAsFeatures(string file, string layer, string lastFeature, int shift)
    {
        var source = samples.Open(file, new(Layer: layer));
        Assert.Equal((ValueKind.Features, lastFeature), (source.Values, source.GeneIds[^1]));
        Assert.Equal(Math.Log(1 + 4 / 3.7) + shift, Read(source)[1].Value, 1e-12);
    }

    [SkippableFact]
    public void TransposedAnnData_IsReadWithCellsInColumns()
    {
        var source = samples.Open("same-csr-gzip-earliest.h5ad", new(CellsIn: CellsIn.Columns));
        Assert.Equal(("g0", "c0"), (source.CellNames[0], source.GeneIds[0]));
        var transposed = Counts.Select(entry => new Entry(entry.Cell, entry.Gene, entry.Value));
        Assert.Equal(transposed.OrderBy(entry => entry.Cell), Read(source));
    }

    [SkippableFact]
    public void Obs_OfEveryEncodingBecomesMetadata()
    {
        var source = samples.Open("annotated.h5ad");
        var columns = source.Metadata.ToDictionary(column => column.Name);
        Assert.Equal(["c0", "c1"], source.CellNames[..2]);
        Assert.Equal(["", "α", "β"], columns["batch"].Texts[..3]);
        Assert.Equal(["0.5", "10", "0.5"], columns["dose"].Texts[..3]);
        Assert.Equal(["c0", "", "c2"], columns["note"].Texts[..3]);
        Assert.Equal([20, double.NaN, 22], columns["age"].Numbers[..3]);
        Assert.Equal(["True", "", "False"], columns["kept"].Texts[..3]);
        Assert.Equal([0, 0.25, 0.5], columns["CD4/CD8"].Numbers[..3]);
        Assert.Equal("1152921504606846977", columns["id"].Texts[1]);
        Assert.Equal(Enumerable.Range(0, 1500).Select(i => i + 1.0), source.Metadata[7..].Select(column => column.Numbers[1]));
        Assert.Contains("such as \"phase\"", Assert.Single(source.Notes));
    }

    [SkippableFact]
    public void Var_OfCellxgeneGivesSymbolsButNoFeatureTypes()
    {
        var source = samples.Open("annotated.h5ad");
        Assert.Equal(["g0", "g1"], source.GeneIds[..2]);
        Assert.Equal(["g0", "G1"], source.GeneSymbols[..2]);
        Assert.All(source.FeatureTypes, type => Assert.Equal(FeatureSelection.GeneType, type));
    }

    [SkippableFact]
    public void LoomText_HasItsCharacterReferencesDecoded() =>
        Assert.Equal("α &amp; b", Assert.Single(samples.Open("annotated.loom").Metadata).Texts[0]);

    [SkippableTheory]
    [InlineData(null, null, 0, 60)]
    [InlineData("mouse", null, 40, 20)]
    [InlineData(null, "Antibody Capture", 60, 10)]
    [InlineData(null, "all", 0, 70)]
    public void TenX_KeepsTheChosenRows(string? genome, string? type, int first, int count)
    {
        var expected = Counts.Select(entry => entry with { Gene = entry.Gene - first });
        var source = samples.Open("mixed.h5", new(Genome: genome, FeatureType: type));
        Assert.Equal(expected.Where(entry => entry.Gene >= 1 && entry.Gene <= count), Read(source));
    }

    [SkippableFact]
    public void MissingValue_IsZeroedOrSkippedOnRequest()
    {
        var zeroed = Read(samples.Open("missing.h5ad", new(Na: NaOption.Zero)));
        Assert.Equal(Counts.Where(entry => entry is not { Gene: 3, Cell: 6 }), zeroed);
        var skipped = samples.Open("missing.h5ad", new(Na: NaOption.Skip));
        Assert.DoesNotContain("g2", skipped.GeneIds);
        var kept = Counts.Where(entry => entry.Gene != 3);
        Assert.Equal(kept.Select(entry => entry.Value), Read(skipped).Select(entry => entry.Value));
    }

    [SkippableTheory]
    [InlineData(2048)]
    [InlineData(2199)]
    public void Entries_BeyondTwoBillionAreFound(int cell)
    {
        using var file = HdfFile.TryOpen(samples["long.h5"])!;
        var (matrix, batch) = (new SparseGroup(file.Root, [2200, 1 << 20], byRows: true, cellsInRows: true), new EntryBatch());
        matrix.Read(((long)cell << 20) - 1, 2, batch);
        Assert.Equal([cell - 1, cell], batch.Cells[..2]);
        Assert.Equal([(cell - 1) % 5, cell % 5], batch.Rows[..2]);
        Assert.Equal([(cell - 1) % 7, cell % 7], batch.Values[..2]);
    }

    [SkippableTheory]
    [InlineData("missing.h5ad", "\"g2\" of cell \"c5\" has a missing value. Add --na skip")]
    [InlineData("bad-two-counts.h5ad", "--layer one of: \"layers/first\", \"layers/second\"")]
    [InlineData("bad-repeat.h5ad", "two entries for one gene in cell \"c0\"")]
    [InlineData("bad-index.h5ad", "outside 0 to 69 at entry 10")]
    [InlineData("bad-wrapped-index.h5ad", "outside 0 to 69 at entry 1.")]
    [InlineData("bad-fractional-index.h5ad", "outside 0 to 69 at entry 1.")]
    [InlineData("bad-falling.h5ad", "falls after item 2")]
    [InlineData("bad-short.h5ad", "its indptr runs from 1 to")]
    [InlineData("bad-infinite.h5ad", "\"g0\" of cell \"c0\" has a value that is not finite")]
    [InlineData("bad-shape.h5ad", "1,000,000,000,000 cells; the limits are")]
    [InlineData("bad-claim.h5ad", "parts are missing")]
    [InlineData("bad-tile.h5ad", "pieces of 1,600,000,000 bytes")]
    [InlineData("bad-names.h5ad", "has 300 items where the matrix has 299")]
    [InlineData("bad-fill.h5ad", "do not stand for zeros")]
    [InlineData("bad-complex.h5ad", "does not hold integers or floats")]
    [InlineData("bad-filter.h5ad", "the scale-offset filter")]
    [InlineData("bad-circle.h5ad", "round in a circle")]
    [InlineData("bad-external-link.h5ad", "never followed")]
    [InlineData("bad-external-storage.h5ad", "never followed")]
    [InlineData("bad-virtual.h5ad", "never followed")]
    [InlineData("bad-transposed.h5ad", "looks transposed")]
    [InlineData("bad-other.h5", "holds \"weights\", is not 10x HDF5, h5ad or loom")]
    public void BadFile_IsRefusedWithItsCause(string file, string cause)
    {
        int[] threads = [1, 4];
        var messages = threads.Select(count => Assert.Throws<InputException>(() => Read(samples.Open(file), count)).Message);
        var message = Assert.Single(messages.Distinct());
        Assert.StartsWith(samples[file], message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("page.h5ad", "not an HDF5 file")]
    [InlineData("counts.loom.gz", "gunzip")]
    public void OtherContent_UnderAnHdfNameIsRefused(string name, string cause)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder[name], "gene,c1\ng1,2\n");
        Assert.Contains(cause, Assert.Throws<InputException>(() => CountSources.Open(folder[name])).Message);
    }
}
