using System.Globalization;
using ScClust.Formats.Inputs;

namespace ScClust.Formats.Tests.Hdf5;

/// <summary>Files that Cell Ranger, anndata from 0.5 on, loompy and R packages wrote.</summary>
public class PublicSampleTests
{
    [SkippableFact]
    public void Samples_MatchTheFiguresKeptWithThem()
    {
        var rows = File.ReadLines(Repository.SharedData("formats/expected.tsv")).Select(line => line.Split('\t'))
            .Where(row => Path.GetExtension(row[0]) is ".h5" or ".h5ad" or ".loom").ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            InputOptions options = row[1].Split(' ') switch
            {
                ["--layer", var layer] => new(Layer: layer),
                ["--genome", var genome] => new(Genome: genome),
                _ => new(),
            };
            if (row[2] == "refused")
            {
                Assert.Throws<InputException>(() => Open(row[0], options));
                return;
            }

            var source = Open(row[0], options);
            var entries = H5pySamples.Read(source);
            Assert.Equal([.. row[2..5], row[6]], $"{source.GeneIds.Length} {source.CellNames.Length} {entries.Count}".Split(' ')
                .Append(source.CellNames[0]));
            Assert.Equal(double.Parse(row[5], CultureInfo.InvariantCulture), entries.Sum(entry => entry.Value), 1e-5);
        });
    }

    [SkippableFact]
    public void OldAndNewAnnData_OfOneDataSetAgree()
    {
        var options = new InputOptions(Layer: "X_pca");
        CountSource old = Open("anndata_v0.5.0.h5ad", options), current = Open("pbmc68k_reduced.h5ad", options);
        Assert.Equal(H5pySamples.Read(current), H5pySamples.Read(old));
        Assert.Equal(current.Metadata.Select(column => column.Texts), old.Metadata.Select(column => column.Texts));
        Assert.Equal("CD14+ Monocyte", old.Metadata[0].Texts[0]);
    }

    [SkippableFact]
    public void CategoriesByReference_AreThoseThatAnnDataReads()
    {
        // From anndata 0.8.0.
        var source = Open("anndata_v0.7.0.h5ad", new(Layer: "X"));
        var labels = source.Metadata.Single(column => column.Name == "obs_cat").Texts;
        Assert.Equal("SWEzifOshiWffDspEgyIhHzGuBkMlT", string.Concat(labels));
    }

    [SkippableFact]
    public void SeveralGenomesOfVersion2_NeedTheFlag()
    {
        var path = Repository.SharedData("formats/10x_v2_multigenome.h5");
        Assert.Contains(
            "--genome one of: \"another_genome\", \"hg19_chr21\"",
            Assert.Throws<InputException>(() => CountSources.Open(path, new())).Message);
    }

    private static CountSource Open(string name, InputOptions options) =>
        CountSources.Open(Repository.SharedData($"formats/{name}"), options);
}
