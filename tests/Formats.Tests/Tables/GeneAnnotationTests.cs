using ScClust.Formats.Tables;
using ScClust.Formats.Tests.Inputs;

namespace ScClust.Formats.Tests.Tables;

public class GeneAnnotationTests
{
    private const string Line = "\tsource\tgene\t1\t9\t.\t+\t.\t";

    private static AnnotatedGenes Join(string file, string text)
    {
        using var files = new UserFiles();
        return GeneAnnotation.Read(files.Write(file, text), []).Join(["ENSG01", "ENSG02", "ENSG03"], ["A", "B", "C"], []);
    }

    [Theory]
    [InlineData("genes.csv", "gene,chromosome,biotype\nB,MT,Mt_rRNA\nA,1,protein_coding\nZ,2,protein_coding\n")]
    [InlineData("genes.txt", "From BioMart\nGene stable ID\tChromosome/scaffold name\tGene type\nENSG01\t1\tprotein_coding\n"
        + "ENSG02\tMT\t\n")]
    [InlineData("genes.tsv", "chr\tgene_type\nA\tchr1\tprotein_coding\nB\tchrM\tNA\n")]
    [InlineData("genes.gtf", $"#!build\nchr1{Line}gene_id \"ENSG01.5\"; gene_type \"protein_coding\"; gene_name \"A\";\n"
        + $"chr1{Line}gene_id \"ENSG01.5\";\nchrM{Line}gene_id\u00A0\"ENSG02.1\"; gene_biotype \"Mt_rRNA\"\n")]
    public void Annotation_FindsMitochondrialAndCodingGenes(string file, string text)
    {
        var genes = Join(file, text);
        Assert.Equal([0], genes.Coding);
        Assert.Equal([1], genes.Mitochondrial);
        Assert.All(genes.Columns, column => Assert.Equal("NA", column.Texts[2]));
    }

    [Fact]
    public void RowsOfOneGene_AreJoined_AndHeadingsStayDistinct()
    {
        var columns = Join("go.csv", "symbol,go,score\nA,surface,1\nA,\"membrane, outer\",1\nC,,2\n").Beside(["score"]);
        Assert.Equal(["go", "annotation_score"], columns.Select(column => column.Name));
        Assert.Equal([["surface; membrane, outer", "NA", "NA"], ["1", "NA", "2"]], columns.Select(column => column.Texts));
    }

    [Theory]
    [InlineData("a.csv", "gene,biotype\nZ,x\n", "no column names any")]
    [InlineData("a.csv", "A,1\nB,2\n", "no row has headings")]
    [InlineData("a.csv", "gene,biotype\nA,x\nB,x,y\n", "line 3")]
    [InlineData("a.gtf", $"1{Line}ID=gene:A\n", "line 1: a GTF line")]
    public void BadAnnotation_IsRefused(string file, string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Join(file, text)).Message);
}
