using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.Inputs;
using static ScClust.Formats.Tests.Inputs.UserFiles;
using static ScClust.Formats.Tests.MatrixMarket.TenXSample;

namespace ScClust.Formats.Tests.MatrixMarket;

/// <summary>Expected values are by hand.</summary>
public sealed class MatrixFolderTests : IDisposable
{
    private const string Expected = "x y | A 5 0 | B 0 0 | C 7 9";
    private const string CellsInColumns = Banner + "3 2 3\n1 1 5\n3 1 7\n3 2 9\n";
    private const string CellsInRows = Banner + "2 3 3\n1 1 5\n1 3 7\n2 3 9\n";
    private readonly UserFiles _files = new();

    [Theory]
    [InlineData("outs/filtered_feature_bc_matrix", "matrix.mtx.gz", "features.tsv.gz", "barcodes.tsv")]
    [InlineData("outs/filtered_gene_bc_matrices/hg19", "matrix.mtx", "genes.tsv", "barcodes.tsv")]
    [InlineData("Solo.out/Gene/filtered", "matrix.mtx", "features.tsv", "barcodes.tsv")]
    [InlineData("counts_unfiltered", "cells_x_genes.mtx", "cells_x_genes.genes.txt", "cells_x_genes.barcodes.txt")]
    [InlineData("counts_unfiltered", "cells_x_genes.total.mtx", "cells_x_genes.genes.txt", "cells_x_genes.barcodes.txt")]
    [InlineData("af_quant/alevin", "quants_mat.mtx", "quants_mat_cols.txt", "quants_mat_rows.txt")]
    [InlineData(".", "GSM1_T_cells_matrix.mtx.gz", "GSM1_T_cells_genes.tsv.gz", "GSM1_T_cells_barcodes.tsv.gz")]
    [InlineData(".", "GSM1_matrix_liver.mtx.gz", "GSM1_features_liver.tsv.gz", "GSM1_barcodes_liver.tsv.gz")]
    [InlineData(".", "GSM1.counts.mtx", "GSE9_features.tsv", "GSM1.cell_names.txt")]
    public void Open_FindsTheFilesOfEachProgramEitherWayRound(string folder, string matrix, string features, string barcodes)
    {
        _files.Write($"{folder}/{features}", "A\nB\nC\n");
        _files.Write($"{folder}/{barcodes}", "x\ny\n");
        foreach (var text in new[] { CellsInColumns, CellsInRows })
        {
            Assert.Equal(Expected, Show(CountSources.Open(_files.Write($"{folder}/{matrix}", text))));
            Assert.Equal(Expected, Show(CountSources.Open(_files.Root)));
        }
    }

    [Fact]
    public void Open_PrefersFilteredCountsAndSaysSo()
    {
        Sample("raw_feature_bc_matrix/", "p\nq\n");
        Sample("filtered_feature_bc_matrix/", "x\ny\n");
        var source = CountSources.Open(_files.Root);
        Assert.Equal(Expected, Show(source));
        Assert.Contains("filtered_feature_bc_matrix", Assert.Single(source.Notes));
    }

    [Fact]
    public void Open_NeverTakesAnotherSamplesBarcodes()
    {
        Sample("s1_", "x\ny\n");
        Sample("s1_b_", "p\nq\n");
        Assert.Contains("several matrices", Assert.Throws<InputException>(() => CountSources.Open(_files.Root)).Message);
        File.Delete(_files["s1_b_barcodes.tsv"]);
        Assert.Contains(
            "no barcodes.tsv", Assert.Throws<InputException>(() => CountSources.Open(_files["s1_b_matrix.mtx"])).Message);
    }

    [Theory]
    [InlineData("A\nB\n", null, "x | A 17 | B 34")]
    [InlineData("A\nB\nA-U\nB-U\nA-A\nB-A\n", null, "x | A 17 | B 34")]
    [InlineData("A\nB\n", "total", "x | A 21 | B 42")]
    [InlineData("A\nB\n", "unspliced", "x | A 4 | B 8")]
    public void Read_SumsThePartsOfUsaMode(string genes, string? layer, string expected)
    {
        _files.Write("alevin/quants_mat.mtx", Banner + "1 6 6\n1 1 1\n1 2 2\n1 3 4\n1 4 8\n1 5 16\n1 6 32\n");
        _files.Write("alevin/quants_mat_cols.txt", genes);
        _files.Write("alevin/quants_mat_rows.txt", "x\n");
        Assert.Equal(expected, Show(CountSources.Open(_files.Root, new(Layer: layer))));
    }

    [Fact]
    public void Open_TakesASquareMatrixAsItsProgramWritesItUnlessTold()
    {
        _files.Write("g.mtx", Banner + "2 2 1\n1 2 5\n");
        _files.Write("g.genes.txt", "id1\nid2\n");
        _files.Write("g.genes.names.txt", "A\nB\n");
        _files.Write("g.barcodes.txt", "x\ny\n");
        Assert.Equal("x y | A 0 0 | B 5 0", Show(CountSources.Open(_files.Root)));
        Assert.Equal("x y | A 0 5 | B 0 0", Show(CountSources.Open(_files.Root, new(CellsIn: CellsIn.Columns))));
    }

    [Fact]
    public void Open_SkipsHeadersAndRowNumbersOfLists()
    {
        _files.Write("matrix.mtx", CellsInColumns);
        _files.Write("genes.csv", "gene_id,gene_name\n1,A\n2,B\n3,C\n");
        _files.Write("barcodes.csv", "\"\",\"x\"\n\"1\",\"x\"\n\"2\",\"y\"\n");
        Assert.Equal(Expected, Show(CountSources.Open(_files.Root)));
    }

    [Fact]
    public void Open_SelectsByTypeGenomeAndMissingValues()
    {
        using var sample = new TenXSample(3, 1, Banner + "3 1 3\n1 1 5\n2 1 NA\n3 1 7\n");
        sample.Write(
            "features.tsv", "hg_ENSG1\tA\tGene Expression\nmm___ENSMUSG1\tB\tGene Expression\nab\tC\tAntibody Capture\n");
        Assert.Equal("c1 | A 5 | B 0", Read(new(Na: NaOption.Zero)));
        Assert.Equal("c1 | A 5 | C 7", Read(new(FeatureType: "all", Na: NaOption.Skip)));
        Assert.Equal("c1 | C 7", Read(new(FeatureType: "antibody capture", Na: NaOption.Zero)));
        Assert.Equal("c1 | B 0", Read(new(Genome: "mm", Na: NaOption.Zero)));
        Assert.Contains(
            "\"Antibody Capture\"", Assert.Throws<InputException>(
                () => Read(new(FeatureType: "Peaks", Na: NaOption.Zero))).Message);
        Assert.Contains("--layer", Assert.Throws<InputException>(() => Read(new(Layer: "raw"))).Message);

        string Read(InputOptions options) => Show(CountSources.Open(sample.Root, options));
    }

    public void Dispose() => _files.Dispose();

    private void Sample(string prefix, string barcodes)
    {
        _files.Write($"{prefix}matrix.mtx", CellsInColumns);
        _files.Write($"{prefix}features.tsv", "A\nB\nC\n");
        _files.Write($"{prefix}barcodes.tsv", barcodes);
    }
}
