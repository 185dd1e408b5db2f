using ScClust.Numerics.QualityControl;

namespace ScClust.Numerics.Tests.QualityControl;

public class CellAndGeneRuleTests
{
    [Fact]
    public void MitochondrialGenes_AreFoundBySymbolOrId()
    {
        string[] found = ["MT-CO1", "mt-Nd1", "mt:CoI", "MT.ND4", "GRCh38_MT-CYB", "ENSG00000198804.2", "ENSMUSG00000064351"];
        string[] names = [.. found, "MT1A", "MTOR", "MTRNR2L8", "INMT-MINDY4", "ENSG00000198805"];
        Assert.Equal(Enumerable.Range(0, found.Length), MitochondrialGenes.Find(names, names));
    }

    [Theory]
    [InlineData(50), InlineData(8000)]
    public void CellCalling_PartsCellsFromDroplets(int cells)
    {
        double[] totals =
            [.. Enumerable.Range(0, 100_000).Select(barcode => barcode < cells ? 2000.0 + barcode % 50 * 100 : barcode % 90)];
        var lowest = CellCalling.LowestTotal(totals);
        Assert.Equal(cells, totals.Count(total => total >= lowest));
    }
}
