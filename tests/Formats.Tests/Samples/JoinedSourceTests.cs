using ScClust.Formats.Inputs;
using ScClust.Formats.Samples;
using ScClust.Formats.Tests.Inputs;
using ScClust.Formats.Tests.MatrixMarket;
using static ScClust.Formats.Tests.Inputs.UserFiles;

namespace ScClust.Formats.Tests.Samples;

/// <summary>Expected values are by hand, or what the test wrote.</summary>
public sealed class JoinedSourceTests : IDisposable
{
    private const string Liver = "gene,cell1,cell2\nA,1,2\nB,3,4\nC,5,6\n";
    private readonly UserFiles _files = new();

    [Fact]
    public void Open_JoinsByGeneAndNamesTheSamples()
    {
        var source = Join(Liver, "cell,batch,C,D,A\ncell1,b,7,8,9\n");
        Assert.Equal("liver_cell1 liver_cell2 lung_cell1 | A 1 2 9 | B 3 4 0 | C 5 6 7 | D 0 0 8", Show(source));
        Assert.Equal(["sample", "batch"], source.Metadata.Select(column => column.Name));
        Assert.Equal([["liver", "liver", "lung"], ["", "", "b"]], source.Metadata.Select(column => column.Texts));
    }

    [Fact]
    public void Open_JoinsBySymbolWhereIdsDiffer() =>
        Assert.Equal("cell1 cell2 cell3 | A 1 2 8 | B 3 4 7 | C 5 6 0", Show(Join(Liver, "id,symbol,cell3\ne1,B,7\ne2,A,8\n")));

    [Theory]
    [InlineData("gene,cell1\nX,1\nY,1\nA,1\n", "only 1 of its 3 genes")]
    [InlineData("gene,cell1\nA,1.7\nB,2.2\n", "its values are lognorm")]
    public void Open_RefusesSamplesThatDoNotFit(string lung, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Join(Liver, lung)).Message);

    [Fact]
    public void Read_CutsChunksAcrossSamplesThatAreOutOfOrder()
    {
        static Entry[] Entries(int cells) =>
            [.. Enumerable.Range(0, 200 * cells).Select(i => new Entry(i / cells + 1, i % cells + 1, 1 + i % 7))];
        using TenXSample first = new(200, 300, Entries(300)), second = new(200, 450, Entries(450));
        var source = CountSources.Open([first.Root, second.Root]);
        var expected = Entries(300).Concat(Entries(450).Select(entry => entry with { Cell = entry.Cell + 300 }));
        var chunks = TenXSample.Chunks(source, new(2));
        Assert.Equal([256, 256, 238], chunks.Select(chunk => chunk.Columns));
        Assert.True(expected.OrderBy(entry => entry.Cell).SequenceEqual(TenXSample.Entries(chunks)));
    }

    [Theory]
    [InlineData("a/outs/filtered_feature_bc_matrix", "b/outs/filtered_feature_bc_matrix.h5", "a b")]
    [InlineData("GSM1_liver_matrix.mtx.gz", "GSM2_lung_filtered_feature_bc_matrix.h5", "GSM1_liver GSM2_lung")]
    [InlineData("a/counts.csv", "b/counts.csv", "a b")]
    public void SampleNames_ComeFromWhatDiffers(string first, string second, string expected) =>
        Assert.Equal(expected.Split(), SampleNames.Of([_files[first], _files[second]]));

    public void Dispose() => _files.Dispose();

    private CountSource Join(string liver, string lung) =>
        CountSources.Open([_files.Write("liver.csv", liver), _files.Write("lung.csv", lung)]);
}
